#include "storage/model/flag_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <optional>
#include <string>

#include "storage/model/text.h"

namespace weft {
namespace {

std::optional<uint64_t> QuantityUnit(std::string_view suffix) {
  if (suffix.empty()) return 1;
  if (suffix.ends_with('b') || suffix.ends_with('B')) suffix.remove_suffix(1);
  const bool binary = suffix.ends_with('i');
  if (binary) suffix.remove_suffix(1);
  if (suffix.size() != 1) return std::nullopt;
  const size_t index = std::string_view("KMGT").find(
      static_cast<char>(std::toupper(static_cast<unsigned char>(suffix[0]))));
  if (index == std::string_view::npos) return std::nullopt;
  uint64_t unit = 1;
  for (size_t power = 0; power <= index; ++power) unit *= binary ? 1024 : 1000;
  return unit;
}

// Commas must separate thousands, so that a decimal comma is never misread.
bool HasThousandsCommas(std::string_view digits) {
  for (size_t comma = digits.rfind(','); comma != std::string_view::npos;
       comma = digits.rfind(',')) {
    if (comma == 0 || digits.size() - comma != 4) return false;
    digits = digits.substr(0, comma);
  }
  return true;
}

std::optional<uint64_t> QuantityValue(std::string_view text) {
  constexpr size_t kMaxDecimals = 12;
  const size_t end = std::min(text.find_first_not_of("0123456789,."), text.size());
  const size_t point = std::min(text.find('.'), end);
  const std::string_view decimals = point < end ? text.substr(point + 1, end - point - 1) : "";
  std::string digits(text.substr(0, point));
  if (!HasThousandsCommas(digits) || decimals.size() > kMaxDecimals) return std::nullopt;
  std::erase(digits, ',');
  const std::optional<uint64_t> number = ParseUnsigned(digits.append(decimals));
  const std::optional<uint64_t> unit = QuantityUnit(text.substr(end));
  uint64_t value = 0;
  if (!number || !unit || __builtin_mul_overflow(*number, *unit, &value)) return std::nullopt;
  for (size_t decimal = 0; decimal < decimals.size(); ++decimal) {
    if (value % 10 != 0) return std::nullopt;
    value /= 10;
  }
  return value;
}

}  // namespace

Result<uint64_t> ParseQuantity(std::string_view text, uint64_t max) {
  const std::optional<uint64_t> value = QuantityValue(text);
  if (!value) {
    return Status::InvalidInput(
        fmt::format("\"{}\" is not a whole number such as 0, 5000 or 20k", Excerpt(text)));
  }
  if (*value > max) return Status::InvalidInput(fmt::format("{} is more than {}", *value, max));
  return *value;
}

std::string VariableOfFlag(std::string_view flag) {
  std::string variable = "WEFT";
  for (const unsigned char letter : flag.substr(1))
    variable += letter == '-' ? '_' : static_cast<char>(std::toupper(letter));
  return variable;
}

}  // namespace weft
