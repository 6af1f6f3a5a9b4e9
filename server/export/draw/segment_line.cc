#include "server/export/draw/segment_line.h"

#include <algorithm>
#include <deque>
#include <utility>

namespace weft::draw {

using topology::kNoNode;
using topology::Mirror;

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
  if (anchor == walk.end()) {
    anchor = walk.begin();
    Append(*anchor);
  }
  for (auto step = anchor; step != walk.begin(); --step) {
    if (!IsPlaced(step[-1])) PlaceAfter(Mirror(*step), Mirror(step[-1]));
  }
  for (auto step = anchor + 1; step != walk.end(); ++step) {
    if (!IsPlaced(*step)) PlaceAfter(step[-1], *step);
  }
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
    from == kNoNode ? Append(to) : PlaceAfter(from, to);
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

}  // namespace weft::draw
