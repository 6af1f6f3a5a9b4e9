#pragma once

#include "storage/model/visitor.h"
#include "storage/read/graph.h"

namespace weft {

// Checks every checksum, decodes every value, and holds the indexes and counts against the data.
// Fails with DataLoss, naming the first defect.
// `poll` is called now and then, and can stop the work with an error.
Status VerifyGraph(const Graph& graph, Visitor<> poll = [] { return Status(); });

}  // namespace weft
