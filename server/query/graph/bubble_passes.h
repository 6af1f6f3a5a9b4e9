// How paths pass through bubbles: which alleles they take, and where.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "server/query/graph/superbubbles.h"

namespace weft::topology {

// A walk through a bubble has no cycle, so the set of its segments identifies it in either
// direction. Its fingerprint is the sum of this over its steps.
uint64_t FingerprintOf(Node step);

// One path's way through a bubble.
struct Pass {
  PathId path = 0;
  uint32_t bubble = kNoBubble;  // In the path's direction.
  Range steps;                  // Both ends included.
  // From the path's first base: where the bubble's start ends, and where its end starts.
  uint64_t entered = 0;
  uint64_t left = 0;

  int64_t length() const { return static_cast<int64_t>(left) - static_cast<int64_t>(entered); }
};

struct CarriedAllele {
  uint64_t fingerprint = 0;
  uint64_t carriers = 0;
  Pass example;
};

// How well a path serves for coordinates. Lower is better.
enum class GuideRank : uint8_t { kRequested, kRegion, kReference, kOther, kNone };

struct BubblePasses {
  GuideRank rank = GuideRank::kNone;
  Pass guide;  // The first pass of the best rank.
  std::vector<CarriedAllele> alleles;
};

// One for each of `bubbles.all`; only those of canonical directions are filled. The subgraph's runs
// are the carriers. `reference` is as in BubblesRequest.
Result<std::vector<BubblePasses>> FindPasses(QueryContext& context, const Subgraph& subgraph,
                                             const StrandGraph& graph, const Superbubbles& bubbles,
                                             const std::string& reference);

}  // namespace weft::topology
