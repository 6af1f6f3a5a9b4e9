// Segments in a line, in an order that most walks follow from left to right.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "server/query/graph/strand_graph.h"

namespace weft::draw {

using topology::Node;
using topology::StrandGraph;

class SegmentLine {
 public:
  // `graph` must outlive the line.
  explicit SegmentLine(const StrandGraph& graph);

  // Whether most of the walk's bases on the line run from right to left.
  bool RunsBackward(std::span<const Node> walk) const;
  // Puts each segment that is new beside the step before it.
  void AddWalk(std::span<const Node> walk);
  // Puts each segment that is left beside a neighbour, or else at the end. Then mends the order so
  // that only arcs that close a cycle run back, and gives it: from left to right, each segment by
  // the strand that runs that way.
  Result<std::vector<Node>> Finish(QueryContext& context);

  // Whether a step on a placed segment runs from right to left.
  bool IsBackward(Node step) const { return rightward_[step / 2] != step; }
  // The steps that can follow one on a placed segment without turning round.
  std::vector<Node> Onward(Node step) const;

 private:
  Status AddRest(QueryContext& context);
  std::vector<Node> Order() const;
  bool IsPlaced(Node step) const { return rightward_[step / 2] != topology::kNoNode; }
  // Places `step` so that a walk can take it straight after `before`, which is placed.
  void PlaceAfter(Node before, Node step);
  void Append(Node step);
  void Link(uint32_t left, Node rightward);

  const StrandGraph& graph_;
  // By segment number. The lists are rings, closed by the number after the last.
  std::vector<Node> rightward_;
  std::vector<uint32_t> left_;
  std::vector<uint32_t> right_;
};

// By segment number: the sets that arcs connect, and `walks` too, numbered from 0.
std::vector<uint32_t> LabelConnected(const StrandGraph& graph,
                                     std::span<const std::vector<Node>> walks = {});

}  // namespace weft::draw
