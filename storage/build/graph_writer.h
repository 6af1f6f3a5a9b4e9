#pragma once

#include "storage/build/staged_graph.h"

namespace weft {

// Does the work of GraphBuilder::Finish. `options` must have its defaults filled in.
Result<v1::GraphInfo> WriteGraph(StagedGraph& graph, const BuildOptions& options,
                                 Diagnostics& diagnostics);

}  // namespace weft
