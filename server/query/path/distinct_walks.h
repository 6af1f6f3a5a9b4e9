// The haplotypes of a selection: its path runs, grouped by the steps that they take.
#pragma once

#include <vector>

#include "server/query/select/subgraph.h"

namespace weft {

struct DistinctWalk {
  struct Carrier {
    PathId path = 0;
    Range offsets;         // Of the run, from the path's first base.
    bool reverse = false;  // The run takes `steps` backwards.
  };

  std::vector<Handle> steps;
  std::vector<Carrier> carriers;  // At least one; by path, then step.
};

// The commonest first, and equally common ones by their first carrier. A walk and its reverse are
// one. It is given on the strand that agrees better with the path of the subgraph's first region,
// or else on that of its first carrier.
Result<std::vector<DistinctWalk>> FindDistinctWalks(const Subgraph& subgraph);

}  // namespace weft
