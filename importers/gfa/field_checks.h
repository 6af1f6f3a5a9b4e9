// Checks that several types of line share. Each reports at the Diagnostics' location.
#pragma once

#include <cstdint>
#include <string_view>

#include "storage/model/diagnostics.h"

namespace weft::gfa {

// The error for a line of that type with too few fields.
Status MissingFields(const Diagnostics& diagnostics, char line_type);

// `what` says whose name it is, such as "segment".
Status CheckName(Diagnostics& diagnostics, std::string_view what, std::string_view name);
Status CheckTags(Diagnostics& diagnostics, char line_type, std::string_view tags);

Result<uint64_t> ReadCoordinate(const Diagnostics& diagnostics, std::string_view what,
                                std::string_view text);

// Whether the rest of a line, from its tab on, starts with an overlap and not with tags.
bool HasOverlapColumn(std::string_view rest);

}  // namespace weft::gfa
