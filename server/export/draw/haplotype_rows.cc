#include "server/export/draw/haplotype_rows.h"

#include <algorithm>
#include <optional>
#include <tuple>

#include "server/query/path/placed_steps.h"
#include "server/query/path/walks.h"

namespace weft::draw {
namespace {

// The path window that the ruler should follow, or null.
const PathWindow* RegionWindow(const Subgraph& subgraph) {
  for (const ResolvedRegion& region : subgraph.regions()) {
    if (!region.paths.empty()) return &region.paths.front();
  }
  return nullptr;
}

bool Covers(const PathWindow* window, PathId path, Range offsets) {
  return window != nullptr && window->path == path && window->offsets.Overlaps(offsets);
}

// Moves the best carrier to the front of its row, and that row to the top.
Status PromoteReference(const Graph& graph, const PathWindow* window, HaplotypeRows& found) {
  const auto& samples = graph.info().reference_samples();
  std::optional<std::tuple<bool, bool, uint64_t>> best_merit;
  auto best_row = found.rows.begin();
  auto best = best_row->carriers.begin();
  for (auto row = found.rows.begin(); row != found.rows.end(); ++row) {
    for (auto carrier = row->carriers.begin(); carrier != row->carriers.end(); ++carrier) {
      WEFT_ASSIGN(const auto record, ReadPath(graph, carrier->path));
      const std::tuple merit(Covers(window, carrier->path, carrier->offsets),
                             std::count(samples.begin(), samples.end(), record->sample()) > 0,
                             carrier->offsets.size());
      if (best_merit && merit <= *best_merit) continue;
      best_merit = merit;
      best_row = row;
      best = carrier;
      found.reference = {carrier->path, record, carrier->offsets};
    }
  }
  if (window != nullptr && !std::get<0>(*best_merit)) {
    found.reference = *window;
    std::vector<Handle>& steps = found.rows.emplace(found.rows.begin())->steps;
    return ForEachStepOver(graph, window->path, window->offsets, [&](const PlacedStep& step) {
      steps.push_back(step.handle);
      return Status();
    });
  }
  if (best->reverse) best_row->steps = ReversedWalk(best_row->steps);
  std::rotate(best_row->carriers.begin(), best, best + 1);
  std::rotate(found.rows.begin(), best_row, best_row + 1);
  return {};
}

}  // namespace

Result<HaplotypeRows> FindHaplotypeRows(const Subgraph& subgraph) {
  HaplotypeRows found;
  WEFT_ASSIGN(found.rows, FindDistinctWalks(subgraph));
  if (!found.rows.empty())
    WEFT_TRY(PromoteReference(subgraph.graph(), RegionWindow(subgraph), found));
  return found;
}

}  // namespace weft::draw
