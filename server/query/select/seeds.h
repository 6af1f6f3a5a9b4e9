// The segments that a request names, before anything is added around them.
#pragma once

#include <string_view>

#include "server/query/select/path_filter.h"
#include "server/query/select/region.h"
#include "server/query/select/segment_set.h"
#include "server/query/select/step_budget.h"

namespace weft {

// None of the results is empty: that is an error that says why.

// The segments with a step that overlaps the region, or the segment that it lies on.
Result<SegmentSet> SeedsOfRegion(StepBudget& budget, const ResolvedRegion& region);

Result<SegmentSet> SeedsOfNames(QueryContext& context, const NameList& names);

// The segments that a group lists, the ends of the edges, gaps and constraints that it lists, and
// the same for the groups inside it. For a path, or a group that has one, the path's segments.
Result<SegmentSet> SeedsOfGroup(StepBudget& budget, std::string_view name);

}  // namespace weft
