// Segments as boxes, each to the right of those that lead to it, and each component on a shelf.
// One that is too wide goes on over further shelves, as text does over lines.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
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

constexpr size_t kMostBoxes = 1000;
constexpr double kBoxHeight = 18;
constexpr double kLaneHeight = 44;
constexpr double kColumnSpace = 24;
constexpr double kShelfLeft = kMargin + 40;
constexpr double kShelfWidth = kPlotRight - 40 - kShelfLeft;

struct SegmentBox {
  std::string name;
  Box box;
  size_t line = 0;  // Of its component.
  size_t lane = 0;
};

// The links from one end of a segment to other lines.
struct LooseEnd {
  std::string names;
  LinkLook look = LinkLook::kOnward;

  void Add(const std::string& name, LinkLook its_look) {
    names.append(names.empty() ? "" : ", ").append(name);
    look = std::max(look, its_look);
  }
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
    for (const auto& [step, loose] : loose_ends_) DrawLooseEnd(step, loose, canvas);
    std::vector<LegendEntry> legend = {
        {LegendEntry::Sample::kBox, colour::kCyan, "segment, pointing along its forward strand"}};
    AddToLegend(looks, legend);
    canvas.Legend(legend);
    canvas.Note("Longer segments are wider, but not to scale.");
    if (!loose_ends_.empty())
      canvas.Note("A link to another line ends in the name of its segment.");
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

  // Gives each box its line, its lane and its place from 0, and returns the size of each line.
  std::vector<Point> Arrange(const std::vector<Node>& component) {
    std::vector<std::vector<double>> free_from;  // By line and lane.
    for (const Node node : component) {
      SegmentBox& placed = boxes_[node / 2];
      std::pair<size_t, double> start;
      for (const Node back : line_.Onward(topology::Mirror(node))) {
        const SegmentBox& before = boxes_[back / 2];
        if (before.box.width() > 0)
          start = std::max(start, {before.line, before.box.right + kColumnSpace});
      }
      const double width = std::clamp(TextWidth(placed.name, 10) + 8, 20.0, 160.0) +
                           8 * std::log10(static_cast<double>(graph_.Length(node)) + 1);
      if (start.second + width > kShelfWidth) start = {start.first + 1, 0};
      placed.line = start.first;
      placed.box = {.left = start.second, .right = start.second + width};
      if (placed.line == free_from.size()) free_from.emplace_back();
      placed.lane = TakeLane(free_from[placed.line], placed.box);
    }
    std::vector<Point> sizes(free_from.size());
    std::ranges::transform(free_from, sizes.begin(), [](const std::vector<double>& lanes) {
      return Point{std::ranges::max(lanes), kLaneHeight * static_cast<double>(lanes.size())};
    });
    return sizes;
  }

  // Components stand side by side while they fit.
  void Shelve(const std::vector<std::vector<Node>>& components, Canvas& canvas) {
    constexpr double kHeadroom = 32;
    Point corner = {kPageWidth, 0};
    std::vector<Point> corners;
    for (const std::vector<Node>& component : components) {
      corners.clear();
      for (const Point size : Arrange(component)) {
        if (!corners.empty() || corner.x + size.x > kShelfLeft + kShelfWidth)
          corner = {kShelfLeft, canvas.Take(kHeadroom) + kHeadroom};
        canvas.Take(std::max(0.0, corner.y + size.y - canvas.Take(0)));
        corners.push_back(corner);
        corner.x += size.x + 2 * kColumnSpace;
      }
      for (const Node node : component) {
        SegmentBox& placed = boxes_[node / 2];
        const Point origin = corners[placed.line];
        const double top = origin.y + kLaneHeight * static_cast<double>(placed.lane);
        placed.box = {origin.x + placed.box.left, top, origin.x + placed.box.right,
                      top + kBoxHeight};
      }
    }
  }

  // Where a walk leaves the step.
  Point ExitOf(Node step) const {
    const Box& box = boxes_[step / 2].box;
    return {line_.IsBackward(step) ? box.left : box.right, box.centre().y};
  }

  LinkLook DrawLink(Node from, Node to, ArcKind kind, Canvas& canvas) {
    const Point start = ExitOf(from);
    const Point end = ExitOf(topology::Mirror(to));
    const auto from_line = boxes_[from / 2].line;
    const auto to_line = boxes_[to / 2].line;
    // As if all lines were one.
    const double onward =
        kPageWidth * (static_cast<double>(to_line) - static_cast<double>(from_line));
    const LinkLook look =
        LookOf(kind, line_.IsBackward(from), line_.IsBackward(to), start.x, end.x + onward);
    if (onward != 0 && look != LinkLook::kUnwalkable) {
      loose_ends_[from].Add(boxes_[to / 2].name, look);
      loose_ends_[topology::Mirror(to)].Add(boxes_[from / 2].name, look);
      return look;
    }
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

  void DrawLooseEnd(Node step, const LooseEnd& loose, Canvas& canvas) const {
    const Point start = ExitOf(step);
    const Point tip = {start.x + (line_.IsBackward(step) ? -12 : 12), start.y - 12};
    canvas.BeginGroup("loose-end", "linked to " + loose.names);
    canvas.Curve(start, {tip.x, start.y}, tip, tip, PenOf(loose.look));
    canvas.Text({tip.x, tip.y - 5}, Shorten(loose.names, 8, 90),
                {8, Font::Anchor::kMiddle, colour::kGrey});
    canvas.EndGroup();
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
  std::map<Node, LooseEnd> loose_ends_;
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
  canvas.Take(8);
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
