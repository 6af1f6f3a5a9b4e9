// The two-level index that finds the tile for a coordinate or step number of a path.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/handle.h"
#include "storage/model/status.h"

namespace weft {

inline constexpr size_t kPiecesPerLeaf = 256;

// In a leaf, one piece. In a path's directory, all pieces of one leaf.
struct PathSpan {
  Range steps;
  Range offsets;
  TileId tile = 0;  // Unused in a directory.
};

// Each span's steps must start where the previous one's end.
std::string EncodePathSpans(std::span<const PathSpan> spans);
// Gives at least one span.
Result<std::vector<PathSpan>> DecodePathSpans(std::string_view value);

}  // namespace weft
