// A line of segments across the page, with their links as arches above it.
#pragma once

#include <cstdint>
#include <vector>

#include "server/export/draw/canvas.h"
#include "server/export/draw/segment_line.h"

namespace weft::draw {

class SegmentTrack {
 public:
  // The line must be complete. It and `graph` must outlive the track.
  SegmentTrack(const StrandGraph& graph, const SegmentLine& line, double left);

  // Segments are too many to show one by one, and are drawn to scale. Otherwise short ones are
  // widened.
  bool binned() const { return binned_; }
  uint64_t bases() const { return bases_; }
  double left() const { return left_; }
  const std::vector<Node>& order() const { return order_; }

  double LeftOf(Node step) const { return edges_[rank_[step / 2]]; }
  double RightOf(Node step) const { return edges_[rank_[step / 2] + 1]; }
  // Where a walk is once it has gone through this share of a step.
  double Along(Node step, double share) const;

  // Takes its own room, and adds to `legend` the kinds of link that it drew.
  Status Draw(QueryContext& context, Canvas& canvas, std::vector<LegendEntry>& legend) const;

 private:
  Status DrawLinks(QueryContext& context, Canvas& canvas, std::vector<LegendEntry>& legend) const;

  const StrandGraph& graph_;
  const SegmentLine& line_;
  const double left_;
  std::vector<Node> order_;
  bool binned_;
  uint64_t bases_ = 0;
  std::vector<uint32_t> rank_;  // By segment number.
  std::vector<double> edges_;   // By rank.
};

enum class LinkLook : uint8_t { kOnward, kBack, kTurn, kGap, kUnwalkable };
// Of a link that leaves one step at `from_x` and enters the next at `to_x`.
LinkLook LookOf(ArcKind kind, bool from_backward, bool to_backward, double from_x, double to_x);
Pen PenOf(LinkLook look);
LegendEntry LegendOf(LinkLook look);

}  // namespace weft::draw
