#pragma once

#include <string>
#include <string_view>

namespace weft {

// Appends `text` as a JSON string, with its quotes. Text that is not UTF-8 is read as Latin-1.
void AppendJsonString(std::string_view text, std::string& out);

}  // namespace weft
