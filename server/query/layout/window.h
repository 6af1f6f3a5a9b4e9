// One stretch of a region, and the rows that describe what lies on it.
#pragma once

#include <cstdint>
#include <string>

#include "server/query/layout/nested.h"
#include "weft/v1/layout_queries.pb.h"

namespace weft::layout {

// A window of a segment, or of one fragment of a path.
struct Window {
  const v1::LayoutRequest& request;
  uint32_t region = 0;
  std::string sequence;
  // In true coordinates. Where it ends with a segment it is open, as reads may overhang.
  Range range;
  SegmentId segment = 0;
  const PathWindow* path = nullptr;  // Null on a segment.

  // The pieces that the request asks for, over a part of `range`.
  Status ForEachPiece(QueryContext& context, Range part, Visitor<const PlacedPiece&> visit) const;
  // With only the region and sequence.
  v1::LayoutRow NewRow() const;
  v1::LayoutRow RowOf(const PlacedPiece& piece) const;
};

// Each gives how many pieces it found.
Result<uint64_t> ListPieces(QueryContext& context, const Window& window,
                            Visitor<const v1::LayoutRow&> emit);
Result<uint64_t> AlignPieces(QueryContext& context, const Window& window,
                             Visitor<const v1::LayoutRow&> emit);

}  // namespace weft::layout
