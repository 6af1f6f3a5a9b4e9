// The reads on a contig or reference: their depth, each of them if they are few enough, and the
// constraints that they violate there.
#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "server/export/draw/pictures.h"
#include "server/export/draw/ruler.h"
#include "server/query/constraint/queries.h"
#include "server/query/layout/nested.h"
#include "storage/read/segment_reader.h"

namespace weft::draw {
namespace {

constexpr double kPileLeft = 110;
constexpr size_t kDepthBins = 575;
constexpr size_t kMostPanels = 12;
constexpr size_t kMostReads = 3000;
constexpr size_t kMostLanes = 80;
constexpr size_t kMostViolations = 500;
constexpr size_t kListedViolations = 8;

struct PiledRead {
  Range interval;
  bool reverse = false;
  bool has_layout = false;
  bool is_segment = false;
  std::string name;
};

// One window of one host.
class Pileup {
 public:
  Pileup(const ExportJob& job, const SegmentWindow& window) : job_(job), window_(window) {}

  Status Draw(bool with_heading, Canvas& canvas) {
    WEFT_TRY(ReadPieces());
    WEFT_TRY(FindViolations());
    if (with_heading) canvas.Heading(RegionText(host_, range_));
    DrawScale(canvas);
    WEFT_TRY(DrawDepth(canvas));
    DrawViolations(canvas);
    DrawReads(canvas);
    ListViolations(canvas);
    job_.written.set_placements(job_.written.placements() + piece_count_);
    return {};
  }

  bool has_violations() const { return violation_count_ > 0; }
  bool has_contigs() const { return std::ranges::any_of(reads_, &PiledRead::has_layout); }

 private:
  double XOf(double position) const {
    const double share =
        (position - static_cast<double>(range_.begin)) / static_cast<double>(range_.size());
    return std::lerp(kPileLeft, kPlotRight, std::clamp(share, 0.0, 1.0));
  }

  // Also settles the range, which for a host of unknown length is that of its reads.
  Status ReadPieces() {
    SegmentReader reader(job_.subgraph.graph());
    WEFT_ASSIGN(host_, reader.Name(window_.segment));
    Range covered = {kMaxCoordinate, 0};
    WEFT_TRY(ForEachPlacedPiece(job_.context, window_, 0, [&](const PlacedPiece& piece) {
      const Range interval = piece.position.interval;
      covered = {std::min(covered.begin, interval.begin), std::max(covered.end, interval.end)};
      if (++piece_count_ > kMostReads) return Status();
      reads_.push_back({interval, piece.position.reverse, piece.has_layout,
                        piece.segment.has_value(), std::string(piece.read)});
      return Status();
    }));
    range_ = window_.range;
    if (range_.end >= kMaxCoordinate && piece_count_ > 0)
      range_ = {std::max(range_.begin, covered.begin), covered.end};
    range_.end = std::max(range_.end, range_.begin + 1);
    if (piece_count_ > kMostReads) reads_.clear();
    return {};
  }

  Status FindViolations() {
    if (job_.subgraph.graph().info().counts().constraints() == 0 || piece_count_ == 0) return {};
    v1::CheckRequest request;
    request.add_layouts(host_);
    request.set_violated_only(true);
    // Naming the reads saves checking the rest of a long layout.
    for (const PiledRead& read : reads_) {
      if (read.is_segment) request.add_segments(read.name);
    }
    const auto in_view = [&](const v1::CheckRow::Position& end) {
      return std::cmp_less(end.begin(), range_.end) && std::cmp_greater(end.end(), range_.begin);
    };
    // The check's own warnings and counts are not the picture's.
    QueryContext context = job_.context;
    return QueryCheck(context, request, [&](const v1::CheckRow& row) {
      if (!in_view(row.first_position()) && !in_view(row.second_position())) return Status();
      if (++violation_count_ <= kMostViolations) violations_.push_back(row);
      if (!reads_.empty()) violators_.insert({row.first(), row.second()});
      return Status();
    });
  }

  void DrawScale(Canvas& canvas) const {
    const uint64_t spacing = TickSpacing(range_.size(), kPlotRight - kPileLeft);
    std::vector<Tick> ticks;
    for (uint64_t at = (range_.begin / spacing + 1) * spacing; at <= range_.end; at += spacing)
      ticks.push_back({XOf(static_cast<double>(at) - 0.5), at});
    DrawRuler(canvas, kPileLeft, kPlotRight, std::move(ticks), "position");
  }

  // The mean depth of each bin.
  Status DrawDepth(Canvas& canvas) const {
    constexpr double kHeight = 44;
    constexpr double kStep = (kPlotRight - kPileLeft) / kDepthBins;
    std::vector<double> depths(kDepthBins);
    WEFT_TRY(ForEachPlacedPiece(job_.context, window_, 0, [&](const PlacedPiece& piece) {
      if (piece.has_layout) return Status();
      const double begin =
          (XOf(static_cast<double>(piece.position.interval.begin)) - kPileLeft) / kStep;
      const double end =
          (XOf(static_cast<double>(piece.position.interval.end)) - kPileLeft) / kStep;
      for (auto bin = static_cast<size_t>(begin); bin < kDepthBins && bin < end; ++bin)
        depths[bin] += std::min<double>(end, bin + 1) - std::max<double>(begin, bin);
      return Status();
    }));
    const double deepest = std::ranges::max(depths);
    const double bottom = canvas.Take(kHeight + 10) + kHeight + 4;
    canvas.BeginGroup("depth", "Read depth");
    canvas.Text({kMargin, bottom - kHeight / 2}, "depth", {.colour = colour::kGrey});
    canvas.Text({kPileLeft - 4, bottom - kHeight + 3}, fmt::format("{:.3g}", deepest),
                {9, Font::Anchor::kEnd});
    canvas.Text({kPileLeft - 4, bottom - 3}, "0", {9, Font::Anchor::kEnd});
    for (size_t first = 0, end = 0; first < kDepthBins; first = end) {
      while (end < kDepthBins && depths[end] == depths[first]) ++end;
      if (depths[first] == 0) continue;
      canvas.Fill({kPileLeft + kStep * first, bottom - kHeight * depths[first] / deepest,
                   kPileLeft + kStep * end, bottom},
                  colour::kPale);
    }
    canvas.EndGroup();
    return {};
  }

  static std::string Explain(const v1::CheckRow& row) {
    return fmt::format("{} and {} violate {} ({}): {}", row.first(), row.second(), row.relation(),
                       row.must() ? "must" : "may", row.detail());
  }

  void DrawViolations(Canvas& canvas) const {
    constexpr double kRoom = 36;
    if (violations_.empty()) return;
    const double baseline = canvas.Take(kRoom + 4) + kRoom;
    canvas.Text({kMargin, baseline - 10}, "violated", {.colour = colour::kGrey});
    const auto middle = [&](const v1::CheckRow::Position& end) {
      return XOf((static_cast<double>(end.begin()) + static_cast<double>(end.end())) / 2);
    };
    for (const v1::CheckRow& row : violations_) {
      canvas.BeginGroup("violation", Explain(row));
      canvas.Arch(middle(row.first_position()), middle(row.second_position()), baseline, kRoom,
                  {colour::kRed, 1.4, !row.must()});
      canvas.EndGroup();
    }
  }

  void ListViolations(Canvas& canvas) const {
    const size_t listed = std::min(violations_.size(), kListedViolations);
    for (size_t index = 0; index < listed; ++index)
      canvas.Note(Explain(violations_[index]), colour::kRed);
    if (violation_count_ > listed) {
      canvas.Note(fmt::format("and {} more, which `weft check` lists",
                              WithCommas(violation_count_ - listed)),
                  colour::kRed);
    }
  }

  // The lane of each read, in order of their starts. Sub-contigs go first, and so lie on top.
  std::vector<size_t> PackReads() {
    std::ranges::stable_sort(reads_, {}, [](const PiledRead& read) {
      return std::pair(!read.has_layout, read.interval.begin);
    });
    std::vector<size_t> lanes;
    lanes.reserve(reads_.size());
    std::vector<double> free_from;
    for (size_t index = 0; index < reads_.size(); ++index) {
      if (index > 0 && reads_[index - 1].has_layout != reads_[index].has_layout)
        std::ranges::fill(free_from, kPageWidth);
      lanes.push_back(TakeLane(free_from, BoxOf(reads_[index])));
    }
    return lanes;
  }

  Box BoxOf(const PiledRead& read) const {
    const double left = XOf(static_cast<double>(read.interval.begin));
    return {left, 0, std::max(left + 1.5, XOf(static_cast<double>(read.interval.end))), 0};
  }

  void DrawReads(Canvas& canvas) {
    const std::vector<size_t> lanes = PackReads();
    const size_t lane_count = lanes.empty() ? 0 : std::min(std::ranges::max(lanes) + 1, kMostLanes);
    const double height = lane_count > 40 ? 8 : 15;
    const double top = canvas.Take(height * static_cast<double>(lane_count) + 4);
    if (lane_count > 0) canvas.Text({kMargin, top + 7}, "reads", {.colour = colour::kGrey});
    uint64_t hidden = piece_count_;
    for (size_t index = 0; index < reads_.size(); ++index) {
      if (lanes[index] >= lane_count) continue;
      const PiledRead& read = reads_[index];
      Box box = BoxOf(read);
      box.top = top + height * static_cast<double>(lanes[index]);
      box.bottom = box.top + height - 2;
      const bool violates = violators_.contains(read.name);
      std::string_view fill = read.reverse ? colour::kSand : colour::kCyan;
      if (read.has_layout) fill = colour::kGrey;
      canvas.BeginGroup(
          "read", fmt::format("{} on {}, {} strand", read.name, RegionText(host_, read.interval),
                              read.reverse ? '-' : '+'));
      canvas.Arrow(box, read.reverse, violates ? colour::kRed : fill, read.name,
                   violates || read.has_layout ? colour::kWhite : colour::kInk);
      canvas.EndGroup();
      --hidden;
    }
    if (hidden == 0) return;
    canvas.Note(fmt::format("Shown only as depth: {}. Select less to see each one.",
                            Counted(hidden, "read")));
  }

  const ExportJob& job_;
  const SegmentWindow window_;
  std::string host_;
  Range range_;
  uint64_t piece_count_ = 0;
  std::vector<PiledRead> reads_;  // Empty if there are too many.
  uint64_t violation_count_ = 0;
  std::vector<v1::CheckRow> violations_;
  absl::flat_hash_set<std::string> violators_;
};

}  // namespace

Status DrawPileups(const ExportJob& job, std::span<const SegmentWindow> windows) {
  using Sample = LegendEntry::Sample;
  Canvas canvas(TitleOf(job.subgraph, "Read pile-up"));
  canvas.Note("The reads that are placed there, and the constraints that they violate");
  canvas.Take(8);
  const bool with_headings = windows.size() > 1 || job.subgraph.regions().size() != 1;
  bool has_contigs = false;
  bool has_violations = false;
  for (const SegmentWindow& window : windows.first(std::min(windows.size(), kMostPanels))) {
    Pileup pileup(job, window);
    WEFT_TRY(pileup.Draw(with_headings, canvas));
    has_contigs = has_contigs || pileup.has_contigs();
    has_violations = has_violations || pileup.has_violations();
  }
  if (windows.size() > kMostPanels) {
    canvas.Note(fmt::format("Not shown: {}. Choose some with --region.",
                            Counted(windows.size() - kMostPanels, "more layout")));
    job.losses.Add("layouts", windows.size() - kMostPanels);
  }
  std::vector<LegendEntry> legend = {{Sample::kBox, colour::kCyan, "forward read"},
                                     {Sample::kBox, colour::kSand, "reverse read"}};
  if (has_contigs) legend.push_back({Sample::kBox, colour::kGrey, "contig with reads of its own"});
  if (has_violations) {
    legend.push_back({Sample::kBox, colour::kRed, "read in a violated constraint"});
    legend.push_back({Sample::kLine, colour::kRed, "violated must"});
    legend.push_back({Sample::kDashes, colour::kRed, "violated may"});
  }
  canvas.Legend(legend);
  canvas.WriteTo(job.output);
  return job.output.status();
}

}  // namespace weft::draw
