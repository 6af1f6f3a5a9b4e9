// Segments as boxes, each to the right of those that lead to it, and each component on a shelf.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "server/export/draw/pictures.h"
#include "server/export/draw/ruler.h"
#include "server/export/draw/segment_track.h"
#include "storage/read/segment_reader.h"

namespace weft::draw {
namespace {

constexpr size_t kMostBoxes = 1500;
constexpr double kBoxHeight = 18;
constexpr double kLaneHeight = 44;
constexpr double kColumnSpace = 30;

struct SegmentBox {
  std::string name;
  Box box;
  size_t lane = 0;
};

class BoxPicture {
 public:
  BoxPicture(const StrandGraph& graph, const SegmentLine& line)
      : graph_(graph), line_(line), boxes_(graph.size() / 2) {}

  Status Draw(const Graph& stored, const std::vector<Node>& order, Canvas& canvas) {
    SegmentReader reader(stored);
    for (Node node = 0; node < graph_.size(); node += 2) {
      WEFT_ASSIGN(boxes_[node / 2].name, reader.Name(graph_.HandleOf(node).segment()));
    }
    Shelve(SortComponents(order), canvas);
    std::set<LinkLook> looks;
    for (Node from = 0; from < graph_.size(); ++from) {
      WEFT_ASSIGN(const std::span<const Arc> arcs, reader.Arcs(graph_.HandleOf(from)));
      for (const Arc& arc : arcs) {
        const Node to = graph_.NodeOf(arc.to);
        if (to != topology::kNoNode && from <= topology::Mirror(to))
          looks.insert(DrawLink(from, to, arc.kind, canvas));
      }
    }
    for (const Node node : order) DrawBox(node, canvas);
    std::vector<LegendEntry> legend = {
        {LegendEntry::Sample::kBox, colour::kCyan, "segment, pointing along its forward strand"}};
    AddToLegend(looks, legend);
    canvas.Legend(legend);
    canvas.Note("Longer segments are wider, but not to scale.");
    return {};
  }

 private:
  // The largest first.
  std::vector<std::vector<Node>> SortComponents(const std::vector<Node>& order) const {
    const std::vector<uint32_t> labels = LabelConnected(graph_);
    std::vector<std::vector<Node>> components(labels.empty() ? 0 : std::ranges::max(labels) + 1);
    for (const Node node : order) components[labels[node / 2]].push_back(node);
    std::ranges::stable_sort(components, std::ranges::greater(), &std::vector<Node>::size);
    return components;
  }

  // Gives each box its lane and its place from 0, and returns the far corner.
  Point Arrange(const std::vector<Node>& component) {
    std::vector<double> free_from;  // By lane.
    for (const Node node : component) {
      SegmentBox& placed = boxes_[node / 2];
      for (const Node back : line_.Onward(topology::Mirror(node))) {
        const Box& before = boxes_[back / 2].box;
        if (before.width() > 0)
          placed.box.left = std::max(placed.box.left, before.right + kColumnSpace);
      }
      const double width = 12 * std::log10(static_cast<double>(graph_.Length(node)) + 1);
      placed.box.right =
          placed.box.left + std::clamp(TextWidth(placed.name, 10) + 12, 24.0, 160.0) + width;
      const auto lane =
          std::ranges::find_if(free_from, [&](double x) { return x <= placed.box.left; });
      placed.lane = lane - free_from.begin();
      (lane == free_from.end() ? free_from.emplace_back() : *lane) = placed.box.right + 1;
    }
    return {std::ranges::max(free_from), kLaneHeight * static_cast<double>(free_from.size())};
  }

  // Components stand side by side while they fit. One that is too wide alone is squeezed.
  void Shelve(const std::vector<std::vector<Node>>& components, Canvas& canvas) {
    constexpr double kLeft = kMargin + kColumnSpace;
    constexpr double kWidth = kPlotRight - kColumnSpace - kLeft;
    constexpr double kHeadroom = 36;
    Point corner = {kPlotRight, 0};
    for (const std::vector<Node>& component : components) {
      const Point size = Arrange(component);
      const double squeeze = std::min(1.0, kWidth / size.x);
      if (corner.x + size.x > kLeft + kWidth) corner = {kLeft, canvas.Take(kHeadroom) + kHeadroom};
      canvas.Take(std::max(0.0, corner.y + size.y - canvas.Take(0)));
      for (const Node node : component) {
        Box& box = boxes_[node / 2].box;
        const double top = corner.y + kLaneHeight * static_cast<double>(boxes_[node / 2].lane);
        box = {corner.x + box.left * squeeze, top, corner.x + box.right * squeeze,
               top + kBoxHeight};
      }
      corner.x += size.x + 2 * kColumnSpace;
    }
  }

  // Where a walk leaves the step.
  Point ExitOf(Node step) const {
    const Box& box = boxes_[step / 2].box;
    return {line_.IsBackward(step) ? box.left : box.right, box.centre().y};
  }

  LinkLook DrawLink(Node from, Node to, ArcKind kind, Canvas& canvas) const {
    const Point start = ExitOf(from);
    const Point end = ExitOf(topology::Mirror(to));
    const LinkLook look =
        LookOf(kind, line_.IsBackward(from), line_.IsBackward(to), start.x, end.x);
    if (look == LinkLook::kUnwalkable) {
      const Point a = boxes_[from / 2].box.centre();
      const Point b = boxes_[to / 2].box.centre();
      canvas.Curve(a, {a.x, a.y - kLaneHeight}, {b.x, b.y - kLaneHeight}, b, PenOf(look));
      return look;
    }
    // A link that would run behind the boxes of its own lane rises over them.
    const double span = std::abs(end.x - start.x);
    const bool straight = look != LinkLook::kBack && look != LinkLook::kTurn;
    const bool clear = straight && !IsBlocked(start, end);
    const double pull = std::min(straight ? span / 2 : kColumnSpace, clear ? 60 : kColumnSpace);
    const double rise = clear ? 0 : std::min(26 + span / 20, kLaneHeight);
    canvas.Curve(start, {start.x + (line_.IsBackward(from) ? -pull : pull), start.y - rise},
                 {end.x + (line_.IsBackward(to) ? pull : -pull), end.y - rise}, end, PenOf(look));
    return look;
  }

  bool IsBlocked(Point start, Point end) const {
    return start.y == end.y && std::ranges::any_of(boxes_, [&](const SegmentBox& other) {
             const Point centre = other.box.centre();
             return centre.y == start.y && (centre.x - start.x) * (centre.x - end.x) < 0;
           });
  }

  void DrawBox(Node node, Canvas& canvas) const {
    const SegmentBox& placed = boxes_[node / 2];
    const std::string length = WithCommas(graph_.Length(node)) + " bp";
    canvas.BeginGroup("segment", fmt::format("{}: {}", placed.name, length));
    canvas.Arrow(placed.box, node % 2 != 0, colour::kCyan, Shorten(placed.name, 10, 150));
    if (TextWidth(length, 8) < placed.box.width() + 8) {
      canvas.Text({placed.box.centre().x, placed.box.bottom + 7}, length,
                  {8, Font::Anchor::kMiddle, colour::kGrey});
    }
    canvas.EndGroup();
  }

  const StrandGraph& graph_;
  const SegmentLine& line_;
  std::vector<SegmentBox> boxes_;  // By segment number.
};

}  // namespace

Status DrawPlainGraph(const ExportJob& job) {
  WEFT_ASSIGN(const StrandGraph graph, StrandGraph::Load(job.context, job.subgraph));
  SegmentLine line(graph);
  WEFT_ASSIGN(std::vector<Node> order, line.Finish(job.context));
  const SegmentTrack track(graph, line, std::move(order), kMargin + 70);
  const size_t segments = track.order().size();
  Canvas canvas(TitleOf(job.subgraph, "Segments and links"));
  canvas.Note(
      fmt::format("{} of {} bp in all", Counted(segments, "segment"), WithCommas(track.bases())));
  if (segments <= kMostBoxes) {
    WEFT_TRY(BoxPicture(graph, line).Draw(job.subgraph.graph(), track.order(), canvas));
  } else {
    std::vector<LegendEntry> legend = {
        {LegendEntry::Sample::kBox, colour::kPale, "segments, end to end and to scale"}};
    std::set<LinkLook> looks;
    WEFT_TRY(track.Draw(job.context, canvas, looks));
    AddToLegend(looks, legend);
    canvas.Legend(legend);
    canvas.Note("Links between near segments are not shown. Select less to see each segment.");
  }
  canvas.WriteTo(job.output);
  job.written.set_segments(segments);
  return job.output.status();
}

}  // namespace weft::draw
