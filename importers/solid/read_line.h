// The syntax of a feature line.
#pragma once

#include <string_view>

#include "storage/model/diagnostics.h"
#include "weft/v1/model.pb.h"

namespace weft::solid {

// Replaces `read` with the line's name, interval, strand, attributes and the hints of its spelling.
// The values of attributes are not looked at.
Status ParseReadLine(std::string_view line, Diagnostics& diagnostics, v1::Placement& read);

// Whether the second and third columns are "solid" and "read".
bool HasSolidColumns(std::string_view line);

}  // namespace weft::solid
