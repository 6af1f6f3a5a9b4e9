#pragma once

#include <cstdint>

#include "server/query/select/segment_set.h"
#include "server/query/select/step_budget.h"

namespace weft {

// The seeds and, on every path, the steps between two consecutive visits to seeds if they span at
// most `max_bases` from the start of the first to the end of the last.
Result<SegmentSet> FillAlongPaths(StepBudget& budget, const SegmentSet& seeds, uint64_t max_bases);

}  // namespace weft
