// The text of a region, before any name is looked up.
#pragma once

#include <optional>
#include <string_view>

#include "storage/model/handle.h"
#include "storage/model/status.h"

namespace weft {

struct RegionText {
  std::string_view name;
  std::optional<std::string_view> range;  // What follows the colon.
};

// Splits "{NAME}:RANGE" after the brace, and any other text at its last colon.
RegionText SplitRegion(std::string_view text);

// Reads "POS", "START-", "-END" or "START-END" as a 0-based, half-open range. An open end is
// kMaxCoordinate.
Result<Range> ParseRegionRange(std::string_view text, bool zero_based);

}  // namespace weft
