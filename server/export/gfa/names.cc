#include "server/export/gfa/names.h"

#include <fmt/core.h>

#include <cstdint>

namespace weft::gfa {

std::string EscapeName(std::string_view name) {
  std::string escaped;
  for (const char c : name) {
    const bool after_sign = escaped.ends_with('+') || escaped.ends_with('-');
    const bool forbidden = c <= ' ' || c > '~' || c == '%' || c == '<' || c == '>' ||
                           (escaped.empty() && (c == '*' || c == '=')) ||
                           (after_sign && (c == ',' || c == ';'));
    if (forbidden) {
      escaped += fmt::format("%{:02X}", static_cast<uint8_t>(c));
    } else {
      escaped += c;
    }
  }
  return escaped;
}

}  // namespace weft::gfa
