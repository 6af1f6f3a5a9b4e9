// From a constraint to the route searches whose walks would satisfy it.
#pragma once

#include <string_view>
#include <vector>

#include "server/query/graph/route_search.h"

namespace weft::topology {

// `id` is a constraint's name, or else its number. Each of its two segments stands for itself and
// for the contigs that place it, at any depth. There is one search for each pair of these, choice
// of strands and stretch of distances that does not violate it. `insert` may be null.
Result<std::vector<RouteEnds>> EndsThatSatisfy(QueryContext& context, std::string_view id,
                                               const v1::Relation::Bounds* insert,
                                               SearchBudget& budget);

}  // namespace weft::topology
