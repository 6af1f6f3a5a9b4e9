#pragma once

#include "storage/model/status.h"
#include "storage/read/graph.h"

namespace weft {

// Checks every checksum, decodes every value, and holds the indexes and counts against the data.
// Fails with DataLoss, naming the first defect.
Status VerifyGraph(const Graph& graph);

}  // namespace weft
