// What is placed over an interval, through layouts of layouts.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "server/query/context.h"
#include "server/query/layout/projection.h"
#include "server/query/select/region.h"
#include "storage/model/visitor.h"

namespace weft {

// A read or sub-contig, placed on the outermost sequence. Valid only during its visit.
struct PlacedPiece {
  Position position;
  std::string_view read;             // Empty for an anonymous piece.
  std::optional<SegmentId> segment;  // Absent for an external read or an anonymous piece.
  std::string_view parent;           // What it is placed on directly.
  uint32_t depth = 1;                // 1 if that is the outermost sequence.
  bool has_layout = false;
  const v1::Placement* record = nullptr;  // On `parent`. Null for a step of a path.
};

// Whether anything is placed on the segment. Costs one seek.
Result<bool> HasLayout(const Graph& graph, SegmentId segment);

// Visits each piece that overlaps the window (an empty one: that lies in it, or at its start), a
// sub-contig before its own pieces. `max_depth` 0 sets no bound. Reads only the placements near the
// window. Fails with LimitExceeded beyond the nesting or expansion limit.
Status ForEachPlacedPiece(QueryContext& context, const SegmentWindow& window, uint32_t max_depth,
                          Visitor<const PlacedPiece&> visit);
// The same for the steps of a path and their layouts. Positions are true coordinates.
Status ForEachPlacedPiece(QueryContext& context, const PathWindow& window, uint32_t max_depth,
                          Visitor<const PlacedPiece&> visit);

}  // namespace weft
