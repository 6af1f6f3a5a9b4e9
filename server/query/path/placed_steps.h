// Steps together with where they lie.
#pragma once

#include <vector>

#include "server/query/select/path_filter.h"
#include "storage/model/visitor.h"
#include "storage/read/graph.h"

namespace weft {

// Along a path or walk, neither the starts nor the ends of steps ever decrease.
struct PlacedStep {
  Handle handle;
  Range offsets;  // Its size is the segment's length.

  // The bases of the forward segment that lie under `part`, which is within `offsets`.
  Range ToSegment(Range part) const {
    return handle.reverse() ? Range{offsets.end - part.end, offsets.end - part.begin}
                            : Range{part.begin - offsets.begin, part.end - offsets.begin};
  }
  // The inverse.
  Range FromSegment(Range bases) const {
    return handle.reverse() ? Range{offsets.end - bases.end, offsets.end - bases.begin}
                            : Range{offsets.begin + bases.begin, offsets.begin + bases.end};
  }
};

// The steps of a path that overlap `offsets`, in order.
Status ForEachStepOver(const Graph& graph, PathId path, Range offsets,
                       Visitor<const PlacedStep&> visit);

// The pieces that the chosen paths have in a tile, by path and then step. Decodes no others.
Status ForEachPieceIn(const Graph& graph, TileId tile, const PathFilter& filter,
                      Visitor<PathId, const Stretch&> visit);

}  // namespace weft
