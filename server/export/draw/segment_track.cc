#include "server/export/draw/segment_track.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>

#include "storage/read/segment_reader.h"

namespace weft::draw {
namespace {

constexpr size_t kMostUnbinned = 200;

using Sample = LegendEntry::Sample;
constexpr LegendEntry kLinkLegend[] = {
    {Sample::kLine, colour::kGrey, "link"},
    {Sample::kLine, colour::kBlue, "link back (repeat)"},
    {Sample::kLine, colour::kPurple, "link to the other strand"},
    {Sample::kDashes, colour::kGrey, "gap"},
    {Sample::kDashes, colour::kOrange, "containment or internal match"},
};

}  // namespace

LinkLook LookOf(ArcKind kind, bool from_backward, bool to_backward, double from_x, double to_x) {
  if (kind != ArcKind::kDovetail)
    return kind == ArcKind::kGap ? LinkLook::kGap : LinkLook::kUnwalkable;
  if (from_backward != to_backward) return LinkLook::kTurn;
  return (from_backward ? to_x > from_x : to_x < from_x) ? LinkLook::kBack : LinkLook::kOnward;
}

void AddToLegend(const std::set<LinkLook>& looks, std::vector<LegendEntry>& legend) {
  for (const LinkLook look : looks) legend.push_back(kLinkLegend[static_cast<size_t>(look)]);
}

Pen PenOf(LinkLook look) {
  const LegendEntry& entry = kLinkLegend[static_cast<size_t>(look)];
  return {entry.colour, look == LinkLook::kOnward ? 1 : 1.4, entry.sample == Sample::kDashes};
}

SegmentTrack::SegmentTrack(const StrandGraph& graph, const SegmentLine& line,
                           std::vector<Node> order, double left)
    : graph_(graph),
      line_(line),
      left_(left),
      order_(std::move(order)),
      binned_(order_.size() > kMostUnbinned),
      rank_(graph.size() / 2),
      edges_(order_.size() + 1, left) {
  constexpr double kRoomForAName = 18;
  for (const Node node : order_) bases_ += graph.Length(node);
  const double width = kPlotRight - left;
  const auto count = static_cast<double>(order_.size());
  double least = binned_ ? 0 : std::min(kRoomForAName, 0.6 * width / count);
  if (bases_ == 0) least = width / count;
  const double scale = (width - least * count) / static_cast<double>(std::max<uint64_t>(bases_, 1));
  for (uint32_t rank = 0; rank < order_.size(); ++rank) {
    rank_[order_[rank] / 2] = rank;
    edges_[rank + 1] =
        edges_[rank] + least + scale * static_cast<double>(graph.Length(order_[rank]));
  }
}

double SegmentTrack::Along(Node step, double share) const {
  return std::lerp(LeftOf(step), RightOf(step), line_.IsBackward(step) ? 1 - share : share);
}

Status SegmentTrack::Draw(QueryContext& context, Canvas& canvas, std::set<LinkLook>& looks) const {
  constexpr double kHeight = 16;
  WEFT_TRY(DrawLinks(context, canvas, looks));
  const double top = canvas.Take(kHeight + 2);
  canvas.Text({kMargin, top + kHeight / 2}, "segments", {.colour = colour::kGrey});
  if (binned_) {
    canvas.Fill({left_, top, kPlotRight, top + kHeight}, colour::kPale);
    return {};
  }
  SegmentReader reader(context.graph());
  for (const Node node : order_) {
    WEFT_ASSIGN(const std::string_view name, reader.Name(graph_.HandleOf(node).segment()));
    canvas.BeginGroup("segment", fmt::format("{}: {} bp", name, WithCommas(graph_.Length(node))));
    canvas.Arrow({LeftOf(node) + 0.3, top, RightOf(node) - 0.3, top + kHeight}, node % 2 != 0,
                 colour::kPale, name);
    canvas.EndGroup();
  }
  return {};
}

Status SegmentTrack::DrawLinks(QueryContext& context, Canvas& canvas,
                               std::set<LinkLook>& looks) const {
  constexpr double kRoom = 64;
  constexpr size_t kMostArches = 3000;
  const double grid = binned_ ? 2 : 0.25;
  // The longest come last, and are kept if there are too many.
  std::set<std::tuple<int64_t, int64_t, LinkLook>> arches;
  SegmentReader reader(context.graph());
  for (size_t index = 0; index < 2 * order_.size(); ++index) {
    const Node from = order_[index / 2] ^ (index % 2);
    WEFT_TRY(context.Poll());
    WEFT_ASSIGN(const std::span<const Arc> arcs, reader.Arcs(graph_.HandleOf(from)));
    for (const Arc& arc : arcs) {
      const Node to = graph_.NodeOf(arc.to);
      if (to == topology::kNoNode || arc.kind == ArcKind::kOther) continue;
      const double from_x = Along(from, 1);
      const double to_x = Along(to, 0);
      const LinkLook look =
          LookOf(arc.kind, line_.IsBackward(from), line_.IsBackward(to), from_x, to_x);
      const int64_t span = std::lround(std::abs(to_x - from_x) / grid);
      if (span < 2 && look != LinkLook::kTurn && (binned_ || look != LinkLook::kGap)) continue;
      arches.emplace(span, std::lround((from_x + to_x) / 2 / grid), look);
      if (arches.size() > kMostArches) arches.erase(arches.begin());
    }
  }
  if (arches.empty()) return {};
  const double widest = static_cast<double>(std::get<0>(*arches.rbegin())) * grid;
  const double room = std::max(Canvas::ArchHeight(widest, kRoom), 18.0) + 2;
  const double baseline = canvas.Take(room) + room;
  canvas.Text({kMargin, baseline - 12}, "links", {.colour = colour::kGrey});
  for (const auto& [span, middle, look] : arches) {
    const double half =
        std::max(static_cast<double>(span) * grid / 2, span < 2 && !binned_ ? 4.0 : 1.0);
    const double x = static_cast<double>(middle) * grid;
    canvas.Arch(x - half, x + half, baseline, kRoom, PenOf(look));
    looks.insert(look);
  }
  return {};
}

}  // namespace weft::draw
