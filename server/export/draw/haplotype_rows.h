// The distinct walks through a selection, in the order in which a picture shows them.
#pragma once

#include <vector>

#include "server/query/path/distinct_walks.h"

namespace weft::draw {

struct HaplotypeRows {
  // The reference's walk, on the reference's strand; then the rest, commonest first. The first has
  // no carriers if the reference was filtered away. Empty if the subgraph has no runs.
  std::vector<DistinctWalk> rows;
  // The run of the first region's own path, else of a reference sample, else the longest.
  PathWindow reference;
};

Result<HaplotypeRows> FindHaplotypeRows(const Subgraph& subgraph);

}  // namespace weft::draw
