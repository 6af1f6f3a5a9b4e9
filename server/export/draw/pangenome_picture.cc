// A panel for each locus: its segments in a line, a ruler, and a row for each haplotype.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "server/export/draw/loci.h"
#include "server/export/draw/pictures.h"
#include "server/export/draw/row_painter.h"
#include "server/export/draw/ruler.h"

namespace weft::draw {
namespace {

constexpr double kRowsLeft = 260;
constexpr size_t kMostRows = 200;
constexpr size_t kMostLoci = 8;

std::string HeadingOf(const Locus& locus) {
  return "Haplotypes along " + locus.reference.record->base_name();
}

std::string SummaryOf(const Locus& locus, const SegmentTrack& track) {
  const size_t distinct = locus.rows.size() - (locus.rows.front().carriers.empty() ? 1 : 0);
  uint64_t runs = 0;
  for (const HaplotypeRow& row : locus.rows) runs += row.carriers.size();
  return fmt::format("{} among {}, aligned on {} of {} bp in all. ",
                     Counted(distinct, "distinct haplotype"), Counted(runs, "path"),
                     Counted(track.order().size(), "segment"), WithCommas(track.bases()));
}

std::string ScaleOf(const SegmentTrack& track) {
  if (!track.binned()) return "Short segments are widened.";
  const double bases =
      static_cast<double>(track.bases()) * RowPainter::kBinWidth / (kPlotRight - kRowsLeft);
  return fmt::format("Bins are {} bp wide; a half-height mark is a smaller variant.",
                     WithCommas(static_cast<uint64_t>(std::ceil(bases))));
}

class PangenomePicture {
 public:
  PangenomePicture(const ExportJob& job, const StrandGraph& graph, Loci loci)
      : job_(job), graph_(graph), loci_(std::move(loci)), line_(graph) {}

  Status Draw() {
    const std::span<Locus> shown =
        std::span(loci_.all).first(std::min(kMostLoci, loci_.all.size()));
    for (Locus& locus : shown) WEFT_TRY(AddToLine(locus));
    WEFT_ASSIGN(const std::vector<Node> order, line_.Finish(job_.context));
    const bool several = loci_.all.size() > 1;
    Canvas canvas(TitleOf(job_.subgraph, several ? fmt::format("{} separate loci", loci_.all.size())
                                                 : HeadingOf(shown.front())));
    for (const Locus& locus : shown) {
      if (several) canvas.Heading(HeadingOf(locus));
      WEFT_TRY(DrawLocus(locus, order, canvas));
    }
    if (const uint64_t hidden = order.size() - job_.written.segments(); hidden > 0) {
      canvas.Note(
          fmt::format("Not shown: {} that nothing connects to these. Select them to see them.",
                      Counted(hidden, "segment")));
      job_.losses.Add("segments", hidden);
    }
    std::vector<LegendEntry> legend;
    AddToLegend(paints_, legend);
    AddToLegend(looks_, legend);
    canvas.Legend(legend);
    canvas.WriteTo(job_.output);
    return job_.output.status();
  }

 private:
  // Turns each row so that most of it runs from left to right.
  Status AddToLine(Locus& locus) {
    for (HaplotypeRow& row : locus.rows) {
      WEFT_TRY(job_.context.Poll());
      if (line_.RunsBackward(row.steps)) TurnRound(row.steps);
      line_.AddWalk(row.steps);
    }
    return {};
  }

  Status DrawLocus(const Locus& locus, std::vector<Node> order, Canvas& canvas) {
    std::erase_if(order, [&](Node node) { return loci_.labels[node / 2] != locus.label; });
    const SegmentTrack track(graph_, line_, std::move(order), kRowsLeft);
    job_.written.set_segments(job_.written.segments() + track.order().size());
    canvas.Note(SummaryOf(locus, track) + ScaleOf(track));
    canvas.Take(8);
    WEFT_TRY(track.Draw(job_.context, canvas, looks_));
    WEFT_TRY(DrawRulers(track, locus, canvas));
    WEFT_TRY(DrawRows(track, locus, canvas));
    if (locus.rows.size() <= kMostRows) return {};
    canvas.Note(fmt::format("Not shown: {}. Choose some with --sample or --path.",
                            Counted(locus.rows.size() - kMostRows, "rarer haplotype")));
    job_.losses.Add("haplotypes", locus.rows.size() - kMostRows);
    return {};
  }

  // One ruler for each time that the reference turns back to run through a repeat. Where it
  // runs through an inverted one, it has no ticks.
  Status DrawRulers(const SegmentTrack& track, const Locus& locus, Canvas& canvas) const {
    constexpr double kTurnBack = 40;
    constexpr size_t kMostRulers = 4;
    struct Lap {
      double left;
      double right;
      std::vector<Tick> ticks;
    };
    const Graph& stored = job_.subgraph.graph();
    const PathWindow& reference = locus.reference;
    WEFT_ASSIGN(const Range steps, StepsOverlapping(stored, reference.path, reference.offsets));
    const uint64_t spacing = TickSpacing(track.bases(), kPlotRight - kRowsLeft);
    std::vector<Lap> laps;
    WEFT_TRY(ForEachStep(stored, reference.path, steps, [&](const Step& step) {
      const Node node = graph_.NodeOf(step.handle);
      if (node == topology::kNoNode || loci_.labels[node / 2] != locus.label ||
          laps.size() > kMostRulers)
        return Status();
      if (line_.IsBackward(node)) return Status();
      const bool turned_back = !laps.empty() && track.LeftOf(node) < laps.back().right - kTurnBack;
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

  Result<std::string> NameCarriers(const Locus& locus, const HaplotypeRow& row) const {
    constexpr size_t kMostNamed = 50;
    if (row.carriers.empty()) return locus.reference.record->base_name();
    std::string names;
    for (size_t index = 0; index < std::min(row.carriers.size(), kMostNamed); ++index) {
      WEFT_ASSIGN(const auto path, ReadPath(job_.subgraph.graph(), row.carriers[index].path));
      if (index > 0) names += ", ";
      names += path->has_haplotype() ? fmt::format("{}#{}", path->sample(), path->haplotype())
                                     : path->base_name();
    }
    return row.carriers.size() > kMostNamed ? names + ", …" : names;
  }

  Status DrawRows(const SegmentTrack& track, const Locus& locus, Canvas& canvas) {
    constexpr double kNamesLeft = kMargin + 44;
    const double heading = canvas.Take(18) + 10;
    canvas.Text({kMargin, heading}, "count", {.bold = true});
    canvas.Text({kNamesLeft, heading}, "carriers", {.bold = true});
    const RowPainter painter(line_, track, locus.rows.front().steps);
    const double height = locus.rows.size() > 30 ? 12 : 20;
    for (const HaplotypeRow& row :
         std::span(locus.rows).first(std::min(kMostRows, locus.rows.size()))) {
      WEFT_TRY(job_.context.Poll());
      WEFT_ASSIGN(const std::string carriers, NameCarriers(locus, row));
      const double top = canvas.Take(height);
      canvas.BeginGroup("haplotype", fmt::format("{} × {}", row.carriers.size(), carriers));
      canvas.Text({kNamesLeft - 12, top + height / 2}, WithCommas(row.carriers.size()),
                  {10, Font::Anchor::kEnd});
      canvas.Text({kNamesLeft, top + height / 2}, Shorten(carriers, 10, kRowsLeft - kNamesLeft - 4),
                  {10});
      painter.Draw(row.steps, top + 1, top + height - 1, canvas, paints_);
      canvas.EndGroup();
      job_.written.set_paths(job_.written.paths() + row.carriers.size());
    }
    return {};
  }

  const ExportJob& job_;
  const StrandGraph& graph_;
  Loci loci_;
  SegmentLine line_;
  std::set<Paint> paints_;
  std::set<LinkLook> looks_;
};

}  // namespace

Status DrawPangenome(const ExportJob& job, std::vector<DistinctWalk> walks) {
  WEFT_ASSIGN(const StrandGraph graph, StrandGraph::Load(job.context, job.subgraph));
  WEFT_ASSIGN(Loci loci, FindLoci(job.subgraph, graph, std::move(walks)));
  return PangenomePicture(job, graph, std::move(loci)).Draw();
}

}  // namespace weft::draw
