// A line of segments across the page, with their links as arches above it.
#pragma once

#include <cstdint>
#include <set>
#include <vector>

#include "server/export/draw/canvas.h"
#include "server/export/draw/segment_line.h"

namespace weft::draw {

enum class LinkLook : uint8_t { kOnward, kBack, kTurn, kGap, kUnwalkable };

class SegmentTrack {
 public:
  // `order` is a part of the finished line that no arc leaves. `graph` and `line` must outlive the
  // track.
  SegmentTrack(const StrandGraph& graph, const SegmentLine& line, std::vector<Node> order,
               double left);

  // Segments are too many to show one by one, and are drawn to scale. Otherwise short ones are
  // widened.
  bool binned() const { return binned_; }
  uint64_t bases() const { return bases_; }
  const std::vector<Node>& order() const { return order_; }

  uint32_t RankOf(Node step) const { return rank_[step / 2]; }
  double LeftOf(Node step) const { return edges_[RankOf(step)]; }
  double RightOf(Node step) const { return edges_[RankOf(step) + 1]; }
  // Where a walk is once it has gone through this share of a step.
  double Along(Node step, double share) const;

  // Takes its own room, and adds to `looks` the kinds of link that it drew.
  Status Draw(QueryContext& context, Canvas& canvas, std::set<LinkLook>& looks) const;

 private:
  Status DrawLinks(QueryContext& context, Canvas& canvas, std::set<LinkLook>& looks) const;

  const StrandGraph& graph_;
  const SegmentLine& line_;
  const double left_;
  std::vector<Node> order_;
  bool binned_;
  uint64_t bases_ = 0;
  std::vector<uint32_t> rank_;  // By segment number.
  std::vector<double> edges_;   // By rank.
};

// Of a link that leaves one step at `from_x` and enters the next at `to_x`.
LinkLook LookOf(ArcKind kind, bool from_backward, bool to_backward, double from_x, double to_x);
Pen PenOf(LinkLook look);
void AddToLegend(const std::set<LinkLook>& looks, std::vector<LegendEntry>& legend);

}  // namespace weft::draw
