#pragma once

#include <memory>

#include "server/query/select/path_filter.h"
#include "server/query/select/subgraph.h"

namespace weft {

// The part of the context's graph that `selection` names, with the paths that pass `paths`.
Result<std::unique_ptr<Subgraph>> MakePartialGraph(QueryContext& context,
                                                   const v1::Selection& selection,
                                                   const PathFilter& paths);

}  // namespace weft
