// Walks that a caller names: reading them, finding their segments and laying them out.
#pragma once

#include <span>
#include <vector>

#include "server/query/context.h"
#include "server/query/path/placed_steps.h"
#include "weft/v1/path_queries.pb.h"

namespace weft {

// The oriented segments of `walk`; at least one. Fails with InvalidInput for bad syntax, and with
// NotFound for a segment that the graph does not define.
Result<std::vector<Handle>> ReadWalk(QueryContext& context, const v1::WalkInput& walk);

// Lays out the steps from offset 0, less overlaps and plus gaps. Where both an edge and a gap join
// two steps, the edge counts. Fails with NotFound where neither does.
Result<std::vector<PlacedStep>> PlaceWalk(const Graph& graph, std::span<const Handle> walk);

// The same walk along the other strand.
std::vector<Handle> ReversedWalk(std::span<const Handle> walk);

}  // namespace weft
