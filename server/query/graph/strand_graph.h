#pragma once

#include <cstdint>
#include <ranges>
#include <vector>

#include "server/query/context.h"
#include "server/query/graph/segment_numbers.h"

namespace weft::topology {

// Twice a segment's number, plus one for its reverse strand.
using Node = uint32_t;
inline constexpr Node kNoNode = UINT32_MAX;
inline Node Mirror(Node node) { return node ^ 1; }

// The walkable arcs of a subgraph in memory, as a directed graph with a node for each strand. An
// arc that leaves the subgraph is kept, and leads to kNoNode.
class StrandGraph {
 public:
  static Result<StrandGraph> Load(QueryContext& context, const Subgraph& subgraph);

  uint32_t size() const { return 2 * numbers_.size(); }
  Handle HandleOf(Node node) const { return {numbers_.IdOf(node / 2), node % 2 != 0}; }
  Node NodeOf(Handle handle) const {
    const uint32_t number = numbers_.NumberOf(handle.segment());
    return number == SegmentNumbers::kOutside ? kNoNode : Handle(number, handle.reverse()).bits();
  }
  int64_t Length(Node node) const { return lengths_[node / 2]; }

  // Arcs are numbered, and those of one node have consecutive numbers.
  uint64_t FirstArc(Node node) const { return starts_[node]; }
  uint64_t EndArc(Node node) const { return starts_[node + 1]; }
  auto Arcs(Node node) const { return std::views::iota(FirstArc(node), EndArc(node)); }
  Node Target(uint64_t arc) const { return targets_[arc]; }
  int64_t Distance(uint64_t arc) const { return arc < distances_.size() ? distances_[arc] : 0; }
  uint32_t InDegree(Node node) const { return EndArc(Mirror(node)) - FirstArc(Mirror(node)); }

 private:
  explicit StrandGraph(const Subgraph& subgraph) : numbers_(subgraph) {}

  SegmentNumbers numbers_;
  std::vector<int64_t> lengths_;
  std::vector<uint64_t> starts_ = {0};
  std::vector<Node> targets_;
  std::vector<int64_t> distances_;  // Ends after the last that is not 0.
};

}  // namespace weft::topology
