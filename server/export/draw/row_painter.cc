#include "server/export/draw/row_painter.h"

#include <algorithm>
#include <array>
#include <string>

namespace weft::draw {
namespace {

constexpr LegendEntry kPaintLegend[] = {
    {LegendEntry::Sample::kBox, colour::kCyan, "shared with the top row"},
    {LegendEntry::Sample::kBox, colour::kOrange, "not in the top row"},
    {LegendEntry::Sample::kBox, colour::kBlue, "2 copies"},
    {LegendEntry::Sample::kBox, colour::kIndigo, "3 or more copies"},
    {LegendEntry::Sample::kBox, colour::kPurple, "inverted"},
    {LegendEntry::Sample::kLine, colour::kPale, "skipped"},
};

}  // namespace

void AddToLegend(const std::set<Paint>& paints, std::vector<LegendEntry>& legend) {
  for (const Paint paint : paints) legend.push_back(kPaintLegend[static_cast<size_t>(paint)]);
}

RowPainter::RowPainter(const SegmentLine& line, const SegmentTrack& track,
                       std::span<const Node> reference)
    : line_(line), track_(track), in_reference_(track.order().size()) {
  for (const Node step : reference) in_reference_[track.RankOf(step)] = true;
}

void RowPainter::Draw(std::span<const Node> walk, double top, double bottom, Canvas& canvas,
                      std::set<Paint>& used) const {
  std::vector<Patch> patches = track_.binned() ? Bin(PatchesOf(walk)) : PatchesOf(walk);
  if (patches.empty()) return;
  const double middle = (top + bottom) / 2;
  canvas.Line({patches.front().left, middle}, {patches.back().right, middle}, {colour::kPale});
  used.insert(Paint::kNothing);
  // Patches that touch and look alike become one box.
  const auto fill = [&](const std::vector<Patch>& parts, Paint Patch::* half, double from) {
    for (size_t first = 0, end = 0; first < parts.size(); first = end) {
      const Paint paint = parts[first].*half;
      for (++end; end < parts.size() && parts[end].*half == paint &&
                  parts[end].left == parts[end - 1].right;)
        ++end;
      canvas.Fill({parts[first].left, from, parts[end - 1].right, bottom},
                  kPaintLegend[static_cast<size_t>(paint)].colour);
      used.insert(paint);
    }
  };
  fill(patches, &Patch::upper, top);
  std::vector<Patch> split = patches;
  std::erase_if(split, [](const Patch& patch) { return patch.lower == patch.upper; });
  fill(split, &Patch::lower, middle);
  for (const Patch& patch : patches) {
    if (patch.copies < 2) continue;
    const std::string copies = std::to_string(patch.copies) + "×";
    if (TextWidth(copies, 9) > patch.right - patch.left) continue;
    canvas.Text({(patch.left + patch.right) / 2, middle}, copies,
                {9, Font::Anchor::kMiddle, colour::kWhite});
  }
}

// One for each segment that the walk visits, from left to right.
std::vector<RowPainter::Patch> RowPainter::PatchesOf(std::span<const Node> walk) const {
  struct Visits {
    uint64_t count = 0;
    bool backward = false;
  };
  std::vector<Visits> visits(track_.order().size());
  for (const Node step : walk) {
    Visits& at = visits[track_.RankOf(step)];
    ++at.count;
    at.backward = at.backward || line_.IsBackward(step);
  }
  std::vector<Patch> patches;
  for (size_t rank = 0; rank < visits.size(); ++rank) {
    const auto [count, backward] = visits[rank];
    if (count == 0) continue;
    const Paint by_count = count == 1 ? Paint::kShared : count == 2 ? Paint::kTwice : Paint::kOften;
    const Paint lower = backward              ? Paint::kInverted
                        : in_reference_[rank] ? by_count
                                              : Paint::kNovel;
    const Node node = track_.order()[rank];
    patches.push_back(
        {track_.LeftOf(node), track_.RightOf(node), count == 1 ? lower : by_count, lower, count});
  }
  return patches;
}

// Gives each bin what fills most of it. Below that it shows any inversion, or else any variant.
std::vector<RowPainter::Patch> RowPainter::Bin(const std::vector<Patch>& patches) const {
  struct Tally {
    std::array<double, static_cast<size_t>(Paint::kNothing)> pixels = {};
    Paint detail = Paint::kNothing;
  };
  const double left = track_.LeftOf(track_.order().front());
  std::vector<Tally> bins(static_cast<size_t>((kPlotRight - left) / kBinWidth));
  const auto left_of = [&](size_t bin) { return left + static_cast<double>(bin) * kBinWidth; };
  for (const Patch& patch : patches) {
    for (auto bin = static_cast<size_t>((patch.left - left) / kBinWidth);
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
    const auto most = std::ranges::max_element(pixels);
    if (*most == 0) continue;
    const auto paint = static_cast<Paint>(most - pixels.begin());
    binned.push_back(
        {left_of(bin), left_of(bin + 1), paint, detail == Paint::kNothing ? paint : detail});
  }
  return binned;
}

}  // namespace weft::draw
