#include "weft/address.h"

#include <arpa/inet.h>

#include <charconv>
#include <cstdint>
#include <string_view>

namespace weft::client {
namespace {

constexpr std::string_view kUnixScheme = "unix:";

}  // namespace

bool IsAddress(const std::string& address) {
  if (address.starts_with(kUnixScheme)) return address.size() > kUnixScheme.size();
  const size_t colon = address.rfind(':');
  if (colon == std::string::npos || colon == 0) return false;
  const std::string host = address.substr(0, colon);
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  if (host.find_first_of(bracketed ? "/, " : "/, :") != std::string::npos) return false;
  uint16_t port = 0;
  const char* end = address.data() + address.size();
  const std::from_chars_result parsed = std::from_chars(address.data() + colon + 1, end, port);
  return parsed.ec == std::errc() && parsed.ptr == end;
}

bool IsOnThisMachine(const std::string& address) {
  if (address.starts_with(kUnixScheme)) return true;
  const std::string host = address.substr(0, address.rfind(':'));
  in_addr ipv4{};
  if (inet_pton(AF_INET, host.c_str(), &ipv4) == 1) return host.starts_with("127.");
  return host == "localhost" || host == "[::1]";
}

}  // namespace weft::client
