#include "storage/model/json_text.h"

#include <fmt/core.h>

#include "storage/model/text.h"

namespace weft {

void AppendJsonString(std::string_view text, std::string& out) {
  const bool utf8 = IsUtf8(text);
  out += '"';
  for (const char character : text) {
    const auto byte = static_cast<unsigned char>(character);
    if (byte < ' ' || (byte > '~' && !utf8)) {
      out += fmt::format("\\u{:04x}", byte);
      continue;
    }
    if (character == '"' || character == '\\') out += '\\';
    out += character;
  }
  out += '"';
}

}  // namespace weft
