// Tells SOLiD GFF 0.2 from its relatives, whose columns mean other things.
#pragma once

#include <string_view>

namespace weft::solid {

// Whether the start of a file marks it as any version of SOLiD GFF.
bool HasSolidMarks(std::string_view head);

// A name for the relative that the start of a file belongs to. Empty if there is none.
std::string_view FindRelative(std::string_view head);

}  // namespace weft::solid
