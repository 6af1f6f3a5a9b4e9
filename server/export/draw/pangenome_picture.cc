#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "server/export/draw/pictures.h"
#include "server/export/draw/ruler.h"
#include "server/export/draw/segment_track.h"

namespace weft::draw {
namespace {

constexpr double kRowsLeft = 260;
constexpr double kBinWidth = 2;
constexpr size_t kMostRows = 200;

// What a haplotype does on a segment.
enum class Paint : uint8_t { kShared, kNovel, kTwice, kOften, kInverted, kNothing };

constexpr LegendEntry kPaintLegend[] = {
    {LegendEntry::Sample::kBox, colour::kCyan, "shared with the top row"},
    {LegendEntry::Sample::kBox, colour::kOrange, "not in the top row"},
    {LegendEntry::Sample::kBox, colour::kBlue, "2 copies"},
    {LegendEntry::Sample::kBox, colour::kIndigo, "3 or more copies"},
    {LegendEntry::Sample::kBox, colour::kPurple, "inverted"},
    {LegendEntry::Sample::kLine, colour::kPale, "skipped"},
};

// A stretch of a row. Its lower half shows what would otherwise be hidden.
struct Patch {
  double left = 0;
  double right = 0;
  Paint upper = Paint::kNothing;
  Paint lower = Paint::kNothing;
};

// Gives each bin what fills most of it. Below that it shows any inversion, or else any variant.
std::vector<Patch> BinPatches(const std::vector<Patch>& patches) {
  struct Bin {
    std::array<double, static_cast<size_t>(Paint::kNothing)> pixels = {};
    Paint detail = Paint::kNothing;
  };
  std::vector<Bin> bins(static_cast<size_t>((kPlotRight - kRowsLeft) / kBinWidth));
  const auto left_of = [](size_t bin) { return kRowsLeft + static_cast<double>(bin) * kBinWidth; };
  for (const Patch& patch : patches) {
    for (auto bin = static_cast<size_t>((patch.left - kRowsLeft) / kBinWidth);
         bin < bins.size() && left_of(bin) < patch.right; ++bin) {
      bins[bin].pixels[static_cast<size_t>(patch.upper)] +=
          std::min(patch.right, left_of(bin + 1)) - std::max(patch.left, left_of(bin));
      const bool notable = patch.lower == Paint::kInverted || patch.lower == Paint::kNovel;
      if (notable && bins[bin].detail != Paint::kInverted) bins[bin].detail = patch.lower;
    }
  }
  std::vector<Patch> binned;
  for (size_t bin = 0; bin < bins.size(); ++bin) {
    const auto& [pixels, detail] = bins[bin];
    const auto* most = std::ranges::max_element(pixels);
    if (*most == 0) continue;
    const auto paint = static_cast<Paint>(most - pixels.data());
    binned.push_back(
        {left_of(bin), left_of(bin + 1), paint, detail == Paint::kNothing ? paint : detail});
  }
  return binned;
}

class PangenomePicture {
 public:
  PangenomePicture(const ExportJob& job, const StrandGraph& graph, HaplotypeRows haplotypes)
      : job_(job),
        graph_(graph),
        haplotypes_(std::move(haplotypes)),
        shown_(std::span(haplotypes_.rows).first(std::min(kMostRows, haplotypes_.rows.size()))),
        line_(graph),
        in_reference_(graph.size() / 2) {}

  Status Draw() {
    for (const DistinctWalk& row : shown_) {
      WEFT_TRY(job_.context.Poll());
      const std::vector<Node> walk = NodesOf(row);
      line_.AddWalk(walk);
      if (&row != &shown_.front()) continue;
      for (const Node step : walk) in_reference_[step / 2] = true;
    }
    WEFT_TRY(line_.AddRest(job_.context));
    const SegmentTrack track(graph_, line_, kRowsLeft);
    Canvas canvas(
        TitleOf(job_.subgraph, "Haplotypes along " + haplotypes_.reference.record->base_name()),
        Subtitle(track));
    std::vector<LegendEntry> link_legend;
    WEFT_TRY(track.Draw(job_.context, canvas, link_legend));
    WEFT_TRY(DrawRulers(track, canvas));
    const double heading = canvas.Take(18) + 10;
    canvas.Text({kMargin, heading}, "count", {.bold = true});
    canvas.Text({kMargin + 44, heading}, "carriers", {.bold = true});
    for (const DistinctWalk& row : shown_) WEFT_TRY(DrawRow(track, row, canvas));
    if (const size_t hidden = haplotypes_.rows.size() - shown_.size(); hidden > 0) {
      canvas.Note(fmt::format("Not shown: {}. Choose some with --sample or --path.",
                              Counted(hidden, "rarer haplotype")));
      job_.losses.Add("haplotypes", hidden);
    }
    std::vector<LegendEntry> legend;
    legend.reserve(painted_.size() + link_legend.size());
    for (const Paint paint : painted_) legend.push_back(kPaintLegend[static_cast<size_t>(paint)]);
    legend.insert(legend.end(), link_legend.begin(), link_legend.end());
    canvas.Legend(legend);
    canvas.Note(ScaleNote(track));
    canvas.WriteTo(job_.output);
    job_.written.set_segments(track.order().size());
    return job_.output.status();
  }

 private:
  std::string Subtitle(const SegmentTrack& track) const {
    const size_t distinct = haplotypes_.rows.size() - (shown_.front().carriers.empty() ? 1 : 0);
    uint64_t runs = 0;
    for (const DistinctWalk& row : haplotypes_.rows) runs += row.carriers.size();
    return fmt::format("{} among {}, aligned on {} of {} bp in all",
                       Counted(distinct, "distinct haplotype"), Counted(runs, "path"),
                       Counted(track.order().size(), "segment"), WithCommas(track.bases()));
  }

  static std::string ScaleNote(const SegmentTrack& track) {
    if (!track.binned()) return "Short segments are widened so that they can be seen.";
    const double bases = static_cast<double>(track.bases()) * kBinWidth / (kPlotRight - kRowsLeft);
    return fmt::format(
        "Drawn in bins of about {} bp. A mark in the lower half of a row is a smaller variant.",
        WithCommas(static_cast<uint64_t>(std::ceil(bases))));
  }

  // In the direction in which most of it runs from left to right.
  std::vector<Node> NodesOf(const DistinctWalk& row) const {
    std::vector<Node> walk(row.steps.size());
    std::ranges::transform(row.steps, walk.begin(),
                           [&](Handle step) { return graph_.NodeOf(step); });
    std::erase(walk, topology::kNoNode);
    if (!line_.RunsBackward(walk)) return walk;
    std::ranges::reverse(walk);
    std::ranges::transform(walk, walk.begin(), topology::Mirror);
    return walk;
  }

  // One ruler for each time that the reference turns back to run through a repeat.
  Status DrawRulers(const SegmentTrack& track, Canvas& canvas) const {
    constexpr double kTurnBack = 40;
    constexpr size_t kMostRulers = 4;
    struct Lap {
      double left;
      double right;
      std::vector<Tick> ticks;
    };
    const Graph& stored = job_.subgraph.graph();
    const PathWindow& reference = haplotypes_.reference;
    WEFT_ASSIGN(const Range steps, StepsOverlapping(stored, reference.path, reference.offsets));
    const uint64_t spacing = TickSpacing(track.bases(), kPlotRight - kRowsLeft);
    std::vector<Lap> laps;
    WEFT_TRY(ForEachStep(stored, reference.path, steps, [&](const Step& step) {
      const Node node = graph_.NodeOf(step.handle);
      if (node == topology::kNoNode || laps.size() > kMostRulers) return Status();
      const bool turned_back = !laps.empty() && !line_.IsBackward(node) &&
                               track.LeftOf(node) < laps.back().right - kTurnBack;
      if (laps.empty() || turned_back) laps.push_back({track.LeftOf(node), 0, {}});
      Lap& lap = laps.back();
      lap.left = std::min(lap.left, track.LeftOf(node));
      lap.right = std::max(lap.right, track.RightOf(node));
      const uint64_t before = reference.record->start() + step.offsets.begin;
      const uint64_t size = step.offsets.size();
      for (uint64_t base = spacing - before % spacing; base <= size; base += spacing) {
        const double share = (static_cast<double>(base) - 0.5) / static_cast<double>(size);
        lap.ticks.push_back({track.Along(node, share), before + base});
      }
      return job_.context.Poll();
    }));
    for (size_t index = 0; index < std::min(laps.size(), kMostRulers); ++index) {
      const std::string label = index == 0
                                    ? Shorten(reference.record->base_name(), 11, kRowsLeft - 50)
                                    : fmt::format("the same, on pass {}", index + 1);
      DrawRuler(canvas, laps[index].left, laps[index].right, std::move(laps[index].ticks), label);
    }
    return {};
  }

  // One for each segment that the walk visits, from left to right.
  std::vector<Patch> PatchesOf(const SegmentTrack& track, const std::vector<Node>& walk) const {
    struct Visits {
      uint64_t count = 0;
      bool backward = false;
    };
    std::vector<Visits> visits(graph_.size() / 2);
    for (const Node step : walk) {
      ++visits[step / 2].count;
      if (line_.IsBackward(step)) visits[step / 2].backward = true;
    }
    std::vector<Patch> patches;
    for (const Node node : track.order()) {
      const auto [count, backward] = visits[node / 2];
      if (count == 0) continue;
      Paint lower = count == 1 ? Paint::kShared : count == 2 ? Paint::kTwice : Paint::kOften;
      Paint upper = lower;
      if (!in_reference_[node / 2]) lower = Paint::kNovel;
      if (backward) lower = Paint::kInverted;
      if (count == 1) upper = lower;
      patches.push_back({track.LeftOf(node), track.RightOf(node), upper, lower});
    }
    return patches;
  }

  Result<std::string> NameCarriers(const DistinctWalk& row) const {
    constexpr size_t kMostNamed = 50;
    if (row.carriers.empty()) return haplotypes_.reference.record->base_name();
    std::string names;
    for (size_t index = 0; index < std::min(row.carriers.size(), kMostNamed); ++index) {
      WEFT_ASSIGN(const auto path, ReadPath(job_.subgraph.graph(), row.carriers[index].path));
      if (index > 0) names += ", ";
      names += path->has_haplotype() ? fmt::format("{}#{}", path->sample(), path->haplotype())
                                     : path->base_name();
    }
    return row.carriers.size() > kMostNamed ? names + ", …" : names;
  }

  Status DrawRow(const SegmentTrack& track, const DistinctWalk& row, Canvas& canvas) {
    WEFT_TRY(job_.context.Poll());
    std::vector<Patch> patches = PatchesOf(track, NodesOf(row));
    if (track.binned()) patches = BinPatches(patches);
    const double height = shown_.size() > 30 ? 12 : 20;
    const double top = canvas.Take(height);
    const double middle = top + height / 2;
    WEFT_ASSIGN(const std::string carriers, NameCarriers(row));
    canvas.BeginGroup("haplotype", fmt::format("{} × {}", row.carriers.size(), carriers));
    canvas.Text({kMargin + 32, middle}, WithCommas(row.carriers.size()), {10, Font::Anchor::kEnd});
    canvas.Text({kMargin + 44, middle}, Shorten(carriers, 10, kRowsLeft - kMargin - 48), {10});
    if (!patches.empty()) {
      canvas.Line({patches.front().left, middle}, {patches.back().right, middle}, {colour::kPale});
      FillPatches(patches, &Patch::upper, top + 1, top + height - 1, canvas);
      std::erase_if(patches, [](const Patch& patch) { return patch.lower == patch.upper; });
      FillPatches(patches, &Patch::lower, middle, top + height - 1, canvas);
    }
    canvas.EndGroup();
    job_.written.set_paths(job_.written.paths() + row.carriers.size());
    return {};
  }

  // Joins those that touch and look alike.
  void FillPatches(const std::vector<Patch>& patches, Paint Patch::* half, double top,
                   double bottom, Canvas& canvas) {
    for (size_t first = 0, end = 0; first < patches.size(); first = end) {
      const Paint paint = patches[first].*half;
      for (++end; end < patches.size() && patches[end].*half == paint &&
                  patches[end].left == patches[end - 1].right;)
        ++end;
      canvas.Fill({patches[first].left, top, patches[end - 1].right, bottom},
                  kPaintLegend[static_cast<size_t>(paint)].colour);
      painted_.insert(paint);
    }
  }

  const ExportJob& job_;
  const StrandGraph& graph_;
  const HaplotypeRows haplotypes_;
  const std::span<const DistinctWalk> shown_;
  SegmentLine line_;
  std::vector<bool> in_reference_;  // By segment number.
  std::set<Paint> painted_ = {Paint::kNothing};
};

}  // namespace

Status DrawPangenome(const ExportJob& job, HaplotypeRows haplotypes) {
  WEFT_ASSIGN(const StrandGraph graph, StrandGraph::Load(job.context, job.subgraph));
  return PangenomePicture(job, graph, std::move(haplotypes)).Draw();
}

}  // namespace weft::draw
