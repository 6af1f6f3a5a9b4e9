#pragma once

#include <memory>

#include "server/query/select/path_filter.h"
#include "server/query/select/subgraph.h"

namespace weft {

// All of the context's graph, with the paths that pass `paths`. It streams from the store.
std::unique_ptr<Subgraph> MakeWholeGraph(QueryContext& context, PathFilter paths);

}  // namespace weft
