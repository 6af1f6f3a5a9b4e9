// The maximal runs of paths through a set of segments.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "server/query/select/path_filter.h"
#include "server/query/select/segment_set.h"
#include "server/query/select/step_budget.h"
#include "server/query/select/subgraph.h"

namespace weft {

class PathRuns {
 public:
  static constexpr uint64_t kDefaultHeldBytes = uint64_t{128} << 20;

  // Reads only the tiles of `segments`. If they take more than `max_held_bytes` once decoded, they
  // are let go, and the runs come without their stretches.
  static Result<PathRuns> Find(StepBudget& budget, const SegmentSet& segments,
                               const PathFilter& filter,
                               uint64_t max_held_bytes = kDefaultHeldBytes);

  // By path, then step. Leaves out stable sequences.
  Status ForEach(QueryContext& context, Visitor<const PathRun&> visit) const;

 private:
  struct Run {
    PathId path;
    Range steps;
    Range offsets;
    Range stretches;  // In stretches_.
  };

  void AddTile(const TileSteps& tile, std::span<const uint8_t> mask, const PathFilter& filter);
  // Sorts the runs and joins those that continue each other.
  void Join();

  std::vector<Run> runs_;
  bool holds_steps_ = true;
  std::vector<Stretch> stretches_;
  std::vector<std::shared_ptr<const TileSteps>> tiles_;
};

}  // namespace weft
