// The search for walks whose length lies in a window.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <cstdint>
#include <vector>

#include "server/query/context.h"
#include "server/query/graph/walking.h"
#include "storage/model/visitor.h"

namespace weft::topology {

// Inclusive bounds on the bases between the two ends of a walk.
struct DistanceWindow {
  int64_t min = -kFarthest;
  int64_t max = kFarthest;
};

struct RouteEnds {
  SegmentChoice from;
  SegmentChoice to;
  DistanceWindow window;
};

struct RouteRules {
  // Each segment to be visited has one bit. A handle's mask holds the bits that it settles.
  absl::flat_hash_map<Handle, uint32_t> via;
  absl::flat_hash_set<Handle> avoid;
  uint64_t limit = 1;
};

struct Route {
  int64_t distance = 0;
  std::vector<Handle> steps;
};

// What the searches for one input may still cost.
class SearchBudget {
 public:
  SearchBudget(QueryContext& context, uint64_t states) : context_(context), left_(states) {}

  // Pays for one state. Fails if there is nothing left, or the caller has gone.
  Status Spend() {
    spent_ = left_ == 0;
    if (spent_) return context_.limits().search_states.Exceeded();
    --left_;
    return context_.Poll();
  }
  // Tells the failure of Spend from any other.
  bool spent() const { return spent_; }

 private:
  QueryContext& context_;
  uint64_t left_;
  bool spent_ = false;
};

// Visits the first `rules.limit` walks of two or more steps: by distance, then by number of steps.
Status FindRoutes(const Graph& graph, const RouteEnds& ends, const RouteRules& rules,
                  SearchBudget& budget, Visitor<const Route&> visit);

}  // namespace weft::topology
