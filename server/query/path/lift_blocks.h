// The first half of a lift: the bases that a source shares with each target.
#pragma once

#include <cstdint>
#include <vector>

#include "server/query/context.h"
#include "server/query/path/placed_steps.h"

namespace weft::paths {

// A path or a segment. Paths sort first.
struct LiftTarget {
  bool is_segment = false;
  uint32_t id = 0;

  friend auto operator<=>(LiftTarget, LiftTarget) = default;
};

struct LiftTargets {
  PathFilter paths;
  std::vector<SegmentId> segments;  // They ascend.
};

// Consecutive bases of the source that lie on consecutive bases of a target, or a chain of such.
struct Block {
  LiftTarget target;
  bool reverse = false;
  Range source;
  // Ascends with `source`: on the reverse strand it counts down from kMaxCoordinate.
  Range along;
  uint64_t matched = 0;

  // From the target's first base.
  Range TargetOffsets() const {
    return reverse ? Range{kMaxCoordinate - along.end, kMaxCoordinate - along.begin} : along;
  }
};

// The maximal exact blocks of the bases `window` of a source with these steps, grouped by target
// and strand.
Result<std::vector<Block>> FindBlocks(QueryContext& context, std::vector<PlacedStep> source,
                                      Range window, const LiftTargets& targets);

}  // namespace weft::paths
