#include "server/query/select/selection.h"

#include <utility>

#include "server/query/select/neighborhood.h"
#include "server/query/select/path_fill.h"
#include "server/query/select/seeds.h"

namespace weft {
namespace {

constexpr uint64_t kDefaultRegionFill = 100'000;

Result<SegmentSet> Filled(StepBudget& budget, Result<SegmentSet> seeds, uint64_t max_bases) {
  WEFT_ASSIGN(SegmentSet segments, std::move(seeds));
  if (max_bases == 0) return segments;
  if (budget.graph().path_count() != 0) {
    WEFT_ASSIGN(segments, FillAlongPaths(budget, segments, max_bases));
  }
  if (budget.graph().info().unvisited_segments() != 0)
    WEFT_TRY(FillUnvisited(budget.context(), max_bases, segments));
  return segments;
}

// Leaves the segments in `selected.windows` out of `selected.segments`.
Status AddRegions(StepBudget& budget, const v1::Selection& selection, SelectedSegments& selected) {
  const uint64_t fill = selection.has_fill() ? selection.fill() : kDefaultRegionFill;
  RegionResolver resolver(budget.context());
  for (const v1::Region& asked : selection.regions()) {
    WEFT_TRY(budget.context().Poll());
    WEFT_ASSIGN(ResolvedRegion region, resolver.Resolve(asked));
    WEFT_ASSIGN(SegmentSet part, Filled(budget, SeedsOfRegion(budget, region), fill));
    if (region.segment && !region.whole) {
      selected.windows[region.segment->segment].push_back(region.segment->range);
      part.Erase(region.segment->segment);
    }
    selected.segments.InsertAll(part);
    selected.regions.push_back(std::move(region));
  }
  return {};
}

}  // namespace

Result<SelectedSegments> SelectSegments(StepBudget& budget, const v1::Selection& selection) {
  QueryContext& context = budget.context();
  SelectedSegments selected{{}, SegmentSet(budget.graph()), {}};
  WEFT_TRY(AddRegions(budget, selection, selected));
  if (!selection.segments().empty()) {
    WEFT_ASSIGN(const SegmentSet part,
                Filled(budget, SeedsOfNames(context, selection.segments()), selection.fill()));
    selected.segments.InsertAll(part);
  }
  if (!selection.group().empty()) {
    WEFT_ASSIGN(const SegmentSet part,
                Filled(budget, SeedsOfGroup(budget, selection.group()), selection.fill()));
    selected.segments.InsertAll(part);
  }
  std::erase_if(selected.windows,
                [&](const auto& window) { return selected.segments.Contains(window.first); });
  for (const auto& [id, ranges] : selected.windows) selected.segments.Insert(id);
  WEFT_TRY(AddNeighborLayers(context, selection.steps(), selected.segments));
  WEFT_TRY(AddContext(context, selection.context(), selected.segments));
  return selected;
}

}  // namespace weft
