// Ways to grow a selection along edges and gaps. None adds a placeholder or passes through one.
#pragma once

#include <cstdint>

#include "server/query/context.h"
#include "server/query/select/segment_set.h"

namespace weft {

// Adds the segments that no path visits, if they lie on an oriented route that leaves and rejoins
// the selection through such segments only, and these span at most `max_bases`.
Status FillUnvisited(QueryContext& context, uint64_t max_bases, SegmentSet& selection);

// Adds `layers` of neighbours, ignoring orientation.
Status AddNeighborLayers(QueryContext& context, uint32_t layers, SegmentSet& selection);

// Adds the segments that fewer than `bases` separate from the selection, ignoring orientation.
Status AddContext(QueryContext& context, uint64_t bases, SegmentSet& selection);

}  // namespace weft
