#include "server/export/draw/segment_line.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "server/query/graph/disjoint_sets.h"

namespace weft::draw {

using topology::kNoNode;
using topology::Mirror;

namespace {

// Depth-first from each root in turn. Gives the nodes in the order in which they are finished.
template <typename Next>
std::vector<Node> Postorder(const std::vector<Node>& roots, const Next& next_of) {
  std::vector<Node> order;
  order.reserve(roots.size());
  std::vector<bool> seen(roots.size());
  std::vector<std::pair<Node, bool>> pending;
  for (const Node root : roots) {
    for (pending = {{root, false}}; !pending.empty();) {
      const auto [node, finished] = pending.back();
      pending.pop_back();
      if (finished) order.push_back(node);
      if (seen[node / 2]) continue;
      seen[node / 2] = true;
      pending.emplace_back(node, true);
      for (const Node next : next_of(node)) pending.emplace_back(next, false);
    }
  }
  return order;
}

// How many steps there are up to the last that visits a segment again.
ptrdiff_t EndOfRepeats(std::span<const Node> walk) {
  absl::flat_hash_set<uint32_t> visited;
  size_t end = 0;
  for (size_t index = 0; index < walk.size(); ++index) {
    if (!visited.insert(walk[index] / 2).second) end = index + 1;
  }
  return static_cast<ptrdiff_t>(end);
}

// By segment number.
std::vector<uint32_t> RanksIn(const std::vector<Node>& order) {
  std::vector<uint32_t> ranks(order.size());
  for (uint32_t rank = 0; rank < order.size(); ++rank) ranks[order[rank] / 2] = rank;
  return ranks;
}

}  // namespace

SegmentLine::SegmentLine(const StrandGraph& graph)
    : graph_(graph),
      rightward_(graph.size() / 2, kNoNode),
      left_(graph.size() / 2 + 1, graph.size() / 2),
      right_(left_) {}

bool SegmentLine::RunsBackward(std::span<const Node> walk) const {
  double balance = 0;
  for (const Node step : walk) {
    if (IsPlaced(step))
      balance += static_cast<double>(graph_.Length(step) + 1) * (IsBackward(step) ? -1 : 1);
  }
  return balance < 0;
}

void SegmentLine::AddWalk(std::span<const Node> walk) {
  if (walk.empty()) return;
  auto anchor = std::ranges::find_if(walk, [this](Node step) { return IsPlaced(step); });
  const bool is_first = anchor == walk.end();
  if (is_first) {
    anchor = walk.begin();
    Append(*anchor);
  }
  for (auto step = anchor; step != walk.begin(); --step) {
    if (!IsPlaced(step[-1])) PlaceAfter(Mirror(*step), Mirror(step[-1]));
  }
  // The first walk sets the direction, so nothing new on it runs backward. And what it takes after
  // its last repeat belongs after all of that repeat.
  const auto tail = is_first ? walk.begin() + EndOfRepeats(walk) : walk.end();
  for (auto step = anchor + 1; step != walk.end(); ++step) {
    if (IsPlaced(*step)) continue;
    if (is_first && (step >= tail || IsBackward(step[-1]))) {
      Append(*step);
    } else {
      PlaceAfter(step[-1], *step);
    }
  }
}

Result<std::vector<Node>> SegmentLine::Finish(QueryContext& context) {
  WEFT_TRY(AddRest(context));
  const std::vector<Node> rough = Order();
  const std::vector<uint32_t> rough_rank = RanksIn(rough);
  const auto leftmost_last = [&](std::vector<Node> nodes) {
    std::ranges::sort(nodes, std::ranges::greater(),
                      [&](Node node) { return rough_rank[node / 2]; });
    return nodes;
  };
  // An arc closes a cycle if it leads to a node that is finished later.
  const std::vector<uint32_t> finished =
      RanksIn(Postorder(rough, [&](Node node) { return leftmost_last(Onward(node)); }));
  return Postorder(rough, [&](Node node) {
    std::vector<Node> before = Onward(Mirror(node));
    std::ranges::transform(before, before.begin(), Mirror);
    std::erase_if(before, [&](Node other) { return finished[other / 2] <= finished[node / 2]; });
    return leftmost_last(std::move(before));
  });
}

std::vector<Node> SegmentLine::Onward(Node step) const {
  std::vector<Node> next;
  for (const uint64_t arc : graph_.Arcs(step)) {
    const Node to = graph_.Target(arc);
    if (to != kNoNode && IsBackward(to) == IsBackward(step)) next.push_back(to);
  }
  return next;
}

Status SegmentLine::AddRest(QueryContext& context) {
  // Arcs that keep to one strand go first, so that an inversion does not turn its segments round.
  std::deque<std::pair<Node, Node>> arcs;
  const auto add_arcs = [&](Node placed) {
    for (const Node from : {Mirror(placed), placed}) {
      for (const uint64_t arc : graph_.Arcs(from)) {
        const Node to = graph_.Target(arc);
        if (to == kNoNode || IsPlaced(to)) continue;
        arcs.emplace(from % 2 == to % 2 ? arcs.begin() : arcs.end(), from, to);
      }
    }
  };
  for (const Node placed : Order()) add_arcs(placed);
  for (Node seed = 0; !arcs.empty() || seed < graph_.size();) {
    WEFT_TRY(context.Poll());
    const auto [from, to] = arcs.empty() ? std::pair(kNoNode, seed) : arcs.front();
    if (arcs.empty()) {
      seed += 2;
    } else {
      arcs.pop_front();
    }
    if (IsPlaced(to)) continue;
    if (from == kNoNode) {
      Append(to);
    } else {
      PlaceAfter(from, to);
    }
    add_arcs(to);
  }
  return {};
}

std::vector<Node> SegmentLine::Order() const {
  std::vector<Node> order;
  for (uint32_t at = right_.back(); at != rightward_.size(); at = right_[at])
    order.push_back(rightward_[at]);
  return order;
}

void SegmentLine::PlaceAfter(Node before, Node step) {
  if (IsBackward(before)) return Link(left_[before / 2], Mirror(step));
  Link(before / 2, step);
}

void SegmentLine::Append(Node step) { Link(left_.back(), step); }

void SegmentLine::Link(uint32_t left, Node rightward) {
  const uint32_t number = rightward / 2;
  rightward_[number] = rightward;
  left_[number] = left;
  right_[number] = right_[left];
  left_[right_[left]] = number;
  right_[left] = number;
}

std::vector<uint32_t> LabelConnected(const StrandGraph& graph,
                                     std::span<const std::vector<Node>> walks) {
  topology::DisjointSets sets(graph.size() / 2);
  for (Node node = 0; node < graph.size(); ++node) {
    for (const uint64_t arc : graph.Arcs(node)) {
      if (graph.Target(arc) != kNoNode) sets.Join(node / 2, graph.Target(arc) / 2);
    }
  }
  for (const std::vector<Node>& walk : walks) {
    for (const Node step : walk) sets.Join(walk.front() / 2, step / 2);
  }
  return std::move(sets).Label();
}

}  // namespace weft::draw
