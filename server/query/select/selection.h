// From a request to the segments that it selects.
#pragma once

#include <map>
#include <vector>

#include "server/query/select/region.h"
#include "server/query/select/segment_set.h"
#include "server/query/select/step_budget.h"

namespace weft {

struct SelectedSegments {
  std::vector<ResolvedRegion> regions;
  SegmentSet segments;
  // The segments that only ranges on them selected, with those ranges.
  std::map<SegmentId, std::vector<Range>> windows;
};

// Seeds, fill, layers and context. Each region is filled on its own, as are the list of segments
// and the group, so that nothing between two regions is brought in.
Result<SelectedSegments> SelectSegments(StepBudget& budget, const v1::Selection& selection);

}  // namespace weft
