#include "server/query/path/distinct_walks.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <functional>
#include <string_view>
#include <utility>

#include "server/query/path/placed_steps.h"
#include "server/query/path/walks.h"

namespace weft {
namespace {

// For each segment of a region: its forward visits there, less its reverse ones.
using StrandVotes = absl::flat_hash_map<SegmentId, int64_t>;

int64_t SignOf(Handle handle) { return handle.reverse() ? -1 : 1; }

Result<StrandVotes> VotesOfFirstRegion(const Subgraph& subgraph) {
  StrandVotes votes;
  if (subgraph.regions().empty()) return votes;
  const ResolvedRegion& region = subgraph.regions().front();
  if (region.segment) votes[region.segment->segment] = 1;
  for (const PathWindow& window : region.paths) {
    WEFT_TRY(
        ForEachStepOver(subgraph.graph(), window.path, window.offsets, [&](const PlacedStep& step) {
          votes[step.handle.segment()] += SignOf(step.handle);
          return Status();
        }));
  }
  return votes;
}

// `walk` arrives on the strand of its first carrier.
void Orient(const StrandVotes& votes, DistinctWalk& walk) {
  int64_t agreement = 0;
  for (const Handle step : walk.steps) {
    if (const auto vote = votes.find(step.segment()); vote != votes.end())
      agreement += SignOf(step) * vote->second;
  }
  if (agreement >= 0) return;
  walk.steps = ReversedWalk(walk.steps);
  for (DistinctWalk::Carrier& carrier : walk.carriers) carrier.reverse = !carrier.reverse;
}

class WalkGrouper {
 public:
  void Add(const std::vector<Handle>& steps, const PathRun& run) {
    const std::vector<Handle> reversed = ReversedWalk(steps);
    std::vector<size_t>& candidates = by_hash_[HashOf(std::min(steps, reversed))];
    for (const size_t index : candidates) {
      DistinctWalk& walk = walks_[index];
      const bool forward = walk.steps == steps;
      if (forward || walk.steps == reversed)
        return walk.carriers.push_back({run.path, run.offsets, !forward});
    }
    candidates.push_back(walks_.size());
    walks_.push_back({steps, {{run.path, run.offsets, false}}});
  }

  std::vector<DistinctWalk> Take() { return std::move(walks_); }

 private:
  static size_t HashOf(const std::vector<Handle>& steps) {
    return std::hash<std::string_view>()(
        {reinterpret_cast<const char*>(steps.data()), steps.size() * sizeof(Handle)});
  }

  std::vector<DistinctWalk> walks_;
  absl::flat_hash_map<size_t, std::vector<size_t>> by_hash_;  // Indexes of walks_.
};

}  // namespace

Result<std::vector<DistinctWalk>> FindDistinctWalks(const Subgraph& subgraph) {
  WalkGrouper grouper;
  std::vector<Handle> steps;
  WEFT_TRY(subgraph.ForEachRun([&](const PathRun& run) -> Status {
    steps.clear();
    WEFT_TRY(subgraph.ForEachStretch(run, [&](const Stretch& stretch) {
      for (const LocalHandle step : stretch.steps)
        steps.push_back(stretch.tile->segments->Global(step));
      return Status();
    }));
    grouper.Add(steps, run);
    return {};
  }));
  std::vector<DistinctWalk> walks = grouper.Take();
  WEFT_ASSIGN(const StrandVotes votes, VotesOfFirstRegion(subgraph));
  for (DistinctWalk& walk : walks) Orient(votes, walk);
  std::ranges::stable_sort(walks, std::greater<>(),
                           [](const DistinctWalk& walk) { return walk.carriers.size(); });
  return walks;
}

}  // namespace weft
