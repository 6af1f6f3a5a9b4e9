#include "server/export/draw/loci.h"

#include <algorithm>
#include <map>
#include <optional>
#include <tuple>
#include <utility>

#include "server/query/path/placed_steps.h"

namespace weft::draw {
namespace {

// Moves the best carrier to the front of its row, and that row to the top. `asked` is the locus's
// first region, or null. False if no carrier runs through that.
Result<bool> PromoteReference(const Graph& graph, const PathWindow* asked, Locus& locus) {
  const auto& samples = graph.info().reference_samples();
  uint64_t longest = 0;
  for (const HaplotypeRow& row : locus.rows)
    longest = std::max(longest, row.carriers.front().offsets.size());
  std::optional<std::tuple<bool, bool, bool, PathId>> best_merit;
  auto best_row = locus.rows.begin();
  auto best = best_row->carriers.begin();
  for (auto row = locus.rows.begin(); row != locus.rows.end(); ++row) {
    for (auto run = row->carriers.begin(); run != row->carriers.end(); ++run) {
      WEFT_ASSIGN(const auto record, ReadPath(graph, run->path));
      const std::tuple merit(
          asked != nullptr && asked->path == run->path && asked->offsets.Overlaps(run->offsets),
          std::count(samples.begin(), samples.end(), record->sample()) > 0,
          run->offsets.size() >= longest / 2, ~run->path);
      if (best_merit && merit <= *best_merit) continue;
      best_merit = merit;
      best_row = row;
      best = run;
      locus.reference = {run->path, record, run->offsets};
    }
  }
  if (asked != nullptr && !std::get<0>(*best_merit)) return false;
  if (best->reverse) TurnRound(best_row->steps);
  std::rotate(best_row->carriers.begin(), best, best + 1);
  std::rotate(locus.rows.begin(), best_row, best_row + 1);
  return true;
}

struct AskedWalk {
  const PathWindow* window = nullptr;
  std::vector<Node> steps;
};

// The first region of each locus, by label.
Result<std::map<uint32_t, AskedWalk>> FindAskedWalks(const Subgraph& subgraph,
                                                     const StrandGraph& graph,
                                                     const std::vector<uint32_t>& labels) {
  std::map<uint32_t, AskedWalk> asked;
  for (const ResolvedRegion& region : subgraph.regions()) {
    for (const PathWindow& window : region.paths) {
      WEFT_TRY(ForEachStepOver(subgraph.graph(), window.path, window.offsets,
                               [&](const PlacedStep& step) {
                                 const Node node = graph.NodeOf(step.handle);
                                 if (node == topology::kNoNode) return Status();
                                 AskedWalk& walk = asked[labels[node / 2]];
                                 if (walk.window == nullptr) walk.window = &window;
                                 if (walk.window == &window) walk.steps.push_back(node);
                                 return Status();
                               }));
    }
  }
  return asked;
}

}  // namespace

Result<Loci> FindLoci(const Subgraph& subgraph, const StrandGraph& graph,
                      std::vector<DistinctWalk> walks) {
  std::vector<std::vector<Node>> steps(walks.size());
  for (size_t index = 0; index < walks.size(); ++index) {
    steps[index].reserve(walks[index].steps.size());
    for (const Handle step : std::exchange(walks[index].steps, {}))
      steps[index].push_back(graph.NodeOf(step));
  }
  Loci loci{.labels = LabelConnected(graph, steps)};
  std::map<uint32_t, std::vector<HaplotypeRow>> rows;
  for (size_t index = 0; index < walks.size(); ++index) {
    const uint32_t label = loci.labels[steps[index].front() / 2];
    rows[label].push_back({std::move(steps[index]), std::move(walks[index].carriers)});
  }
  WEFT_ASSIGN(auto asked, FindAskedWalks(subgraph, graph, loci.labels));
  for (auto& [label, its_rows] : rows) {
    Locus& locus = loci.all.emplace_back(Locus{label, std::move(its_rows)});
    AskedWalk& region = asked[label];
    WEFT_ASSIGN(const bool promoted, PromoteReference(subgraph.graph(), region.window, locus));
    if (promoted) continue;
    locus.reference = *region.window;
    locus.rows.insert(locus.rows.begin(), {std::move(region.steps), {}});
  }
  std::ranges::stable_sort(loci.all, {}, [&](const Locus& locus) {
    return std::tuple(asked[locus.label].window == nullptr, locus.reference.path,
                      locus.reference.offsets);
  });
  return loci;
}

void TurnRound(std::vector<Node>& steps) {
  std::ranges::reverse(steps);
  std::ranges::transform(steps, steps.begin(), topology::Mirror);
}

}  // namespace weft::draw
