#pragma once

#include "storage/model/graph_sink.h"
#include "storage/model/status.h"
#include "storage/read/graph.h"

namespace weft {

// Adds all of `graph` to an empty sink, as the first part of an append. Call it before any file is
// begun, so that old deviations are not reported again.
// `poll` is called now and then, and can stop the work with an error.
Status ReplayGraph(const Graph& graph, GraphSink& sink, Visitor<> poll = [] { return Status(); });

}  // namespace weft
