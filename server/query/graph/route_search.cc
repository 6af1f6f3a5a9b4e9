// A* over states: a handle, the bases so far and the segments still to be visited. Walks that reach
// one state are merged, so the work follows the number of distinct lengths and not of walks, and
// the walks are read back from the states only when they are wanted. The estimate is the exact
// distance to the goal, from a backward search that is kept just ahead.
#include "server/query/graph/route_search.h"

#include <functional>
#include <optional>
#include <queue>
#include <tuple>
#include <utility>

namespace weft::topology {
namespace {

template <typename T>
using MinHeap = std::priority_queue<T, std::vector<T>, std::greater<>>;

// The bases that a step adds to a walk.
Result<int64_t> BasesAdded(SegmentReader& reader, const Arc& arc) {
  WEFT_ASSIGN(const uint64_t length, reader.Length(arc.to.segment()));
  return std::max<int64_t>(AddLengths(arc.distance, static_cast<int64_t>(length)), 0);
}

// Dijkstra's search, backward from the goals and a little at a time.
class BasesToGoal {
 public:
  static constexpr int64_t kExhausted = INT64_MAX;

  BasesToGoal(const Graph& graph, const SegmentChoice& goal, const RouteRules& rules)
      : reader_(graph), rules_(rules) {
    for (const Handle handle : goal.Handles()) queue_.emplace(0, handle);
  }

  // From the end of `from` to the end of the nearest goal, if that is known yet.
  std::optional<int64_t> Find(Handle from) const {
    const auto found = settled_.find(from);
    return found == settled_.end() ? std::nullopt : std::optional(found->second);
  }
  // No handle that is still unknown lies nearer than this.
  int64_t frontier() const { return queue_.empty() ? kExhausted : queue_.top().first; }

  // Grows what is known by a quarter, but not beyond `farthest`.
  Status Extend(int64_t farthest, SearchBudget& budget) {
    const size_t wanted = settled_.size() + settled_.size() / 4 + 1;
    while (settled_.size() < wanted && frontier() <= farthest) {
      const auto [bases, handle] = queue_.top();
      queue_.pop();
      if (rules_.avoid.contains(handle) || !settled_.emplace(handle, bases).second) continue;
      WEFT_TRY(budget.Spend());
      WEFT_TRY(QueuePredecessors(handle, bases));
    }
    return {};
  }

 private:
  Status QueuePredecessors(Handle handle, int64_t bases) {
    WEFT_TRY(ReadWalkableArcs(reader_, handle.Flipped(), backward_));
    for (const Arc& back : backward_) {
      const Handle before = back.to.Flipped();
      if (settled_.contains(before)) continue;
      // An overlap with indels is not as long one way as the other.
      WEFT_ASSIGN(const std::span<const Arc> arcs, reader_.Arcs(before));
      const auto found = std::ranges::lower_bound(arcs, handle, {}, &Arc::to);
      if (found == arcs.end() || found->to != handle)
        return Status::DataLoss("an edge is stored at only one of its ends");
      WEFT_ASSIGN(const int64_t added, BasesAdded(reader_, Arc(*found)));
      queue_.emplace(AddLengths(bases, added), before);
    }
    return {};
  }

  SegmentReader reader_;
  const RouteRules& rules_;
  absl::flat_hash_map<Handle, int64_t> settled_;
  MinHeap<std::pair<int64_t, Handle>> queue_;
  std::vector<Arc> backward_;
};

class RouteSearch {
 public:
  // Inside, a walk is measured from the end of its first step to the end of its last.
  RouteSearch(const Graph& graph, const RouteEnds& ends, int64_t goal_length,
              const RouteRules& rules, SearchBudget& budget)
      : reader_(graph),
        ends_(ends),
        rules_(rules),
        budget_(budget),
        goal_length_(goal_length),
        min_(AddLengths(ends.window.min, goal_length)),
        max_(AddLengths(ends.window.max, goal_length)),
        to_goal_(graph, ends.to, rules),
        wanted_(rules.limit) {}

  Status Run(Visitor<const Route&> visit) {
    uint32_t all_via = 0;
    for (const auto& [handle, bits] : rules_.via) all_via |= bits;
    for (const Handle start : ends_.from.Handles()) {
      if (rules_.avoid.contains(start)) continue;
      states_.push_back({.handle = start, .missing = MissingAfter(start, all_via)});
      Queue(states_.size() - 1);
    }
    while (wanted_ > 0 && !(queue_.empty() && unplaced_.empty())) {
      if (queue_.empty() || std::get<0>(queue_.top()) >= to_goal_.frontier()) {
        WEFT_TRY(to_goal_.Extend(max_, budget_));
        for (const size_t state : std::exchange(unplaced_, {})) Queue(state);
        continue;
      }
      const int64_t bases = std::get<0>(queue_.top());
      WEFT_ASSIGN(const std::vector<size_t> arrivals, ExpandAll(bases));
      WEFT_TRY(ReadBack(arrivals, bases - goal_length_, visit));
    }
    return {};
  }

 private:
  static constexpr size_t kNone = SIZE_MAX;

  struct State {
    Handle handle;
    uint32_t missing = 0;  // Of the segments to be visited.
    int64_t bases = 0;
    uint64_t moves = 0;          // The fewest that reach it. Only a start has none.
    size_t last_source = kNone;  // The head of a list in sources_.
  };
  struct Source {
    size_t state;
    size_t next;
  };

  uint32_t MissingAfter(Handle handle, uint32_t missing) const {
    const auto found = rules_.via.find(handle);
    return found == rules_.via.end() ? missing : missing & ~found->second;
  }

  // Drops a state that cannot arrive in time, and holds back one for which that is not known yet.
  void Queue(size_t index) {
    const State& state = states_[index];
    const std::optional<int64_t> ahead = to_goal_.Find(state.handle);
    if (ahead.value_or(to_goal_.frontier()) > max_ - state.bases) return;
    if (ahead) {
      queue_.emplace(state.bases + *ahead, state.moves, index);
    } else {
      unplaced_.push_back(index);
    }
  }

  // Expands every state whose best total is `total`, and gives those that end a wanted walk.
  Result<std::vector<size_t>> ExpandAll(int64_t total) {
    std::vector<size_t> arrivals;
    while (!queue_.empty() && std::get<0>(queue_.top()) == total) {
      const auto entry = queue_.top();
      while (!queue_.empty() && queue_.top() == entry) queue_.pop();
      const size_t index = std::get<2>(entry);
      const State state = states_[index];
      if (state.moves != std::get<1>(entry)) continue;  // It was queued again with fewer.
      if (total >= min_ && state.moves > 0) {
        // After `limit` shorter ways to this point, no walk through it is among the first.
        if (++uses_[{state.handle, state.missing}] > rules_.limit) continue;
        if (state.missing == 0 && IsGoal(state.handle)) arrivals.push_back(index);
      }
      WEFT_TRY(ReadWalkableArcs(reader_, state.handle, arcs_));
      for (const Arc& arc : arcs_) WEFT_TRY(Follow(index, arc));
    }
    return arrivals;
  }

  bool IsGoal(Handle handle) const {
    return handle.segment() == ends_.to.segment &&
           ends_.to.reverse.value_or(handle.reverse()) == handle.reverse();
  }

  Status Follow(size_t source, const Arc& arc) {
    if (rules_.avoid.contains(arc.to)) return {};
    WEFT_TRY(budget_.Spend());
    WEFT_ASSIGN(const int64_t added, BasesAdded(reader_, arc));
    const State& from = states_[source];
    const State next = {arc.to, MissingAfter(arc.to, from.missing), AddLengths(from.bases, added),
                        from.moves + 1};
    const auto [known, is_new] =
        known_.try_emplace({next.handle, next.missing, next.bases}, states_.size());
    if (is_new) states_.push_back(next);
    State& state = states_[known->second];
    sources_.push_back({source, std::exchange(state.last_source, sources_.size())});
    if (is_new || next.moves < state.moves) {
      state.moves = next.moves;
      Queue(known->second);
    }
    return {};
  }

  // Grows walks backward from their ends. The fewest moves that each can have are known exactly, so
  // taking the newest of the best never wastes a step, even where steps add no bases and loop.
  Status ReadBack(const std::vector<size_t>& arrivals, int64_t distance,
                  Visitor<const Route&> visit) {
    struct Suffix {
      size_t state;
      size_t rest;
      uint64_t moves;
    };
    std::vector<Suffix> suffixes;
    MinHeap<std::pair<uint64_t, size_t>> best;
    const auto add = [&](const Suffix& suffix) {
      best.emplace(states_[suffix.state].moves + suffix.moves, ~suffixes.size());
      suffixes.push_back(suffix);
    };
    for (const size_t state : arrivals) add({state, kNone, 0});
    while (wanted_ > 0 && !best.empty()) {
      WEFT_TRY(budget_.Spend());
      const size_t index = ~best.top().second;
      best.pop();
      const Suffix suffix = suffixes[index];
      const State& state = states_[suffix.state];
      for (size_t at = state.last_source; at != kNone; at = sources_[at].next)
        add({sources_[at].state, index, suffix.moves + 1});
      if (state.moves > 0) continue;
      Route route{distance};
      for (size_t at = index; at != kNone; at = suffixes[at].rest)
        route.steps.push_back(states_[suffixes[at].state].handle);
      --wanted_;
      WEFT_TRY(visit(route));
    }
    return {};
  }

  SegmentReader reader_;
  const RouteEnds& ends_;
  const RouteRules& rules_;
  SearchBudget& budget_;
  const int64_t goal_length_;
  const int64_t min_;
  const int64_t max_;
  BasesToGoal to_goal_;
  uint64_t wanted_;

  std::vector<State> states_;
  std::vector<Source> sources_;
  absl::flat_hash_map<std::tuple<Handle, uint32_t, int64_t>, size_t> known_;
  absl::flat_hash_map<std::pair<Handle, uint32_t>, uint64_t> uses_;
  MinHeap<std::tuple<int64_t, uint64_t, size_t>> queue_;  // Best total, moves, state.
  std::vector<size_t> unplaced_;
  std::vector<Arc> arcs_;
};

}  // namespace

Status FindRoutes(const Graph& graph, const RouteEnds& ends, const RouteRules& rules,
                  SearchBudget& budget, Visitor<const Route&> visit) {
  WEFT_ASSIGN(const uint64_t goal_length, SegmentReader(graph).Length(ends.to.segment));
  return RouteSearch(graph, ends, static_cast<int64_t>(goal_length), rules, budget).Run(visit);
}

}  // namespace weft::topology
