// Server addresses: "HOST:PORT", "[IPV6]:PORT" or "unix:PATH".
#pragma once

#include <string>

namespace weft::client {

bool IsAddress(const std::string& address);

// A Unix socket, "localhost" or a loopback address. Other names are not looked up.
bool IsOnThisMachine(const std::string& address);

}  // namespace weft::client
