#pragma once

#include "server/export/gfa/document.h"
#include "server/query/select/subgraph.h"

namespace weft::gfa {

// Writes the last column of a run's P line, with the tab before it.
Status WritePathOverlaps(const Document& document, const PathRun& run);

}  // namespace weft::gfa
