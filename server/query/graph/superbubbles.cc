// A region grows from a head by taking in each node whose parents are all in it. A region that has
// a bubble's start has all of the bubble, and if the nodes that are ready wait on a stack, it takes
// them in without a break. So bubbles are closed ranges of that order, and one scan finds them.
//
// Any heads would do. Taken in reverse postorder, no node joins more than two regions.
#include "server/query/graph/superbubbles.h"

#include <absl/container/flat_hash_map.h>
#include <absl/numeric/int128.h>

#include <algorithm>
#include <utility>

#include "server/query/graph/walking.h"

namespace weft::topology {
namespace {

constexpr uint32_t kNowhere = UINT32_MAX;

Result<std::vector<Node>> ReversePostorder(QueryContext& context, const StrandGraph& graph) {
  std::vector<Node> order;
  order.reserve(graph.size());
  std::vector<bool> seen(graph.size());
  std::vector<std::pair<Node, uint64_t>> trail;  // Each with its next arc.
  const auto enter = [&](Node node) {
    if (node == kNoNode || seen[node]) return;
    seen[node] = true;
    trail.emplace_back(node, graph.FirstArc(node));
  };
  for (Node root = 0; root < graph.size(); ++root) {
    for (enter(root); !trail.empty();) {
      WEFT_TRY(context.Poll());
      auto& [node, arc] = trail.back();
      if (arc < graph.EndArc(node)) {
        enter(graph.Target(arc++));
      } else {
        order.push_back(node);
        trail.pop_back();
      }
    }
  }
  std::ranges::reverse(order);
  return order;
}

// The walks from the end of a bubble's start to some point.
struct WalkTotals {
  int64_t shortest = kFarthest;
  int64_t longest = -kFarthest;
  uint64_t count = 0;

  // Adds the walks of `before`, each continued in each way of `onward`.
  void Add(const WalkTotals& before, const WalkTotals& onward) {
    shortest = std::min(shortest, AddLengths(before.shortest, onward.shortest));
    longest = std::max(longest, AddLengths(before.longest, onward.longest));
    const absl::uint128 sum = absl::uint128(before.count) * onward.count + count;
    count = static_cast<uint64_t>(std::min<absl::uint128>(sum, INT64_MAX));
  }
  static WalkTotals One(int64_t length) { return {length, length, 1}; }
};

class BubbleFinder {
 public:
  explicit BubbleFinder(const StrandGraph& graph)
      : graph_(graph),
        covered_(graph.size()),
        parents_seen_(graph.size()),
        position_(graph.size(), kNowhere) {
    found_.starting_at.assign(graph.size(), kNoBubble);
  }

  Status SearchFrom(QueryContext& context, Node head) {
    if (covered_[head]) return {};
    WEFT_TRY(Grow(context, head));
    WEFT_TRY(Scan(context));
    for (const Node node : order_) {
      position_[node] = kNowhere;
      for (const uint64_t arc : graph_.Arcs(node)) {
        if (graph_.Target(arc) != kNoNode) parents_seen_[graph_.Target(arc)] = 0;
      }
    }
    return {};
  }

  Superbubbles Finish() && { return std::move(found_); }

 private:
  // A possible start, and the last position that the nodes from there on lead to.
  struct Opening {
    uint32_t position;
    uint32_t reach;
  };

  // The head may come again, as the end of a bubble on a cycle. Only then does it get a position.
  Status Grow(QueryContext& context, Node head) {
    order_.clear();
    for (ready_ = {head}; !ready_.empty();) {
      WEFT_TRY(context.Poll());
      const Node node = ready_.back();
      ready_.pop_back();
      covered_[node] = true;
      if (!order_.empty()) position_[node] = static_cast<uint32_t>(order_.size());
      order_.push_back(node);
      if (node == head && order_.size() > 1) continue;
      for (const uint64_t arc : graph_.Arcs(node)) {
        const Node child = graph_.Target(arc);
        if (child != kNoNode && ++parents_seen_[child] == graph_.InDegree(child))
          ready_.push_back(child);
      }
    }
    return {};
  }

  Status Scan(QueryContext& context) {
    first_parent_.assign(order_.size(), kNowhere);
    openings_.clear();
    for (uint32_t position = 0; position < order_.size(); ++position) {
      WEFT_TRY(context.Poll());
      while (!openings_.empty() && openings_.back().position > first_parent_[position]) Dismiss();
      if (!openings_.empty() && openings_.back().reach == position) {
        Record(openings_.back().position, position);
        Dismiss();
      }
      openings_.push_back({position, NoteChildren(position)});
    }
    return {};
  }

  void Dismiss() {
    const uint32_t reach = openings_.back().reach;
    openings_.pop_back();
    if (!openings_.empty()) openings_.back().reach = std::max(openings_.back().reach, reach);
  }

  // Gives the position of the last child, or kNowhere if no bubble can go on past this node.
  uint32_t NoteChildren(uint32_t position) {
    const Node node = order_[position];
    if (graph_.Arcs(node).empty() || (position > 0 && node == order_.front())) return kNowhere;
    uint32_t reach = 0;
    for (const uint64_t arc : graph_.Arcs(node)) {
      const uint32_t child =
          graph_.Target(arc) == kNoNode ? kNowhere : position_[graph_.Target(arc)];
      reach = std::max(reach, child);
      if (child != kNowhere) first_parent_[child] = std::min(first_parent_[child], position);
    }
    return reach;
  }

  // Nested bubbles are recorded already and are stepped over, so each node is summed up once. A
  // range with both strands of any segment is its own mirror image, so its ends tell.
  void Record(uint32_t first, uint32_t last) {
    const Node start = order_[first];
    const Node end = order_[last];
    if (last == first + 1 || start / 2 == end / 2 || found_.starting_at[start] != kNoBubble) return;
    const auto index = static_cast<uint32_t>(found_.all.size());
    for (uint32_t position = first; position < last;) {
      const Node node = order_[position];
      WalkTotals leaving = WalkTotals::One(0);
      if (position > first) {
        leaving = {};
        leaving.Add(arriving_.extract(node).mapped(), WalkTotals::One(graph_.Length(node)));
      }
      if (const uint32_t nested = found_.starting_at[node]; nested != kNoBubble) {
        Superbubble& inner = found_.all[nested];
        inner.parent = index;
        arriving_[inner.end].Add(leaving, {inner.shortest, inner.longest, inner.walks});
        position = position_[inner.end];
        continue;
      }
      for (const uint64_t arc : graph_.Arcs(node))
        arriving_[graph_.Target(arc)].Add(leaving, WalkTotals::One(graph_.Distance(arc)));
      ++position;
    }
    const WalkTotals totals = arriving_.extract(end).mapped();
    found_.starting_at[start] = index;
    found_.all.push_back(
        {start, end, kNoBubble, last - first - 1, totals.shortest, totals.longest, totals.count});
  }

  const StrandGraph& graph_;
  Superbubbles found_;
  // By node.
  std::vector<bool> covered_;
  std::vector<uint32_t> parents_seen_;
  std::vector<uint32_t> position_;
  // For the current region.
  std::vector<Node> order_;
  std::vector<Node> ready_;
  std::vector<uint32_t> first_parent_;  // By position.
  std::vector<Opening> openings_;
  absl::flat_hash_map<Node, WalkTotals> arriving_;  // Empty between bubbles.
};

}  // namespace

Result<Superbubbles> FindSuperbubbles(QueryContext& context, const StrandGraph& graph) {
  WEFT_ASSIGN(const std::vector<Node> heads, ReversePostorder(context, graph));
  BubbleFinder finder(graph);
  for (const Node head : heads) WEFT_TRY(finder.SearchFrom(context, head));
  return std::move(finder).Finish();
}

}  // namespace weft::topology
