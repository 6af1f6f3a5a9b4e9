// Finds all superbubbles of a bidirected graph in linear time.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "server/query/context.h"
#include "server/query/graph/strand_graph.h"

namespace weft::topology {

inline constexpr uint32_t kNoBubble = UINT32_MAX;

// A bubble, read in one of its two directions.
struct Superbubble {
  Node start = 0;
  Node end = 0;
  uint32_t parent = kNoBubble;
  uint32_t segments = 0;  // Between the ends.
  int64_t shortest = 0;   // Bases between the ends.
  int64_t longest = 0;
  uint64_t walks = 0;  // At most INT64_MAX.
};

struct Superbubbles {
  std::vector<Superbubble> all;       // Each once for each direction.
  std::vector<uint32_t> starting_at;  // By node: an index into `all`, or kNoBubble.

  // The same bubble in the other direction.
  uint32_t Opposite(uint32_t bubble) const { return starting_at[Mirror(all[bubble].end)]; }
  // The direction that stands for both.
  uint32_t Canonical(uint32_t bubble) const { return std::min(bubble, Opposite(bubble)); }
};

// Leaves out those with only one walk. An arc from a bubble's end back to its start is allowed.
Result<Superbubbles> FindSuperbubbles(QueryContext& context, const StrandGraph& graph);

}  // namespace weft::topology
