#include "server/export/draw/ruler.h"

#include <fmt/core.h>

#include <algorithm>

namespace weft::draw {

uint64_t TickSpacing(uint64_t bases, double pixels) {
  constexpr double kPixelsPerTick = 90;
  const double least = static_cast<double>(bases) * std::min(kPixelsPerTick / pixels, 1.0);
  for (uint64_t power = 1;; power *= 10) {
    for (const uint64_t factor : {1, 2, 5}) {
      if (static_cast<double>(factor * power) >= least) return factor * power;
    }
  }
}

void DrawRuler(Canvas& canvas, double left, double right, std::vector<Tick> ticks,
               std::string_view label) {
  constexpr double kNumberSize = 10;
  const double y = canvas.Take(26) + 4;
  canvas.BeginGroup("ruler", label);
  canvas.Text({kMargin, y + 6}, label, {.colour = colour::kGrey});
  canvas.Line({left, y}, {right, y}, {colour::kInk});
  std::ranges::stable_sort(ticks, {}, &Tick::x);
  double free_from = 0;
  for (const Tick& tick : ticks) {
    const std::string number = WithCommas(tick.position);
    const double half = TextWidth(number, kNumberSize) / 2;
    const double centre = std::min(tick.x, kPageWidth - half);
    if (centre - half < free_from) continue;
    free_from = centre + half + 6;
    canvas.Line({tick.x, y}, {tick.x, y + 4}, {colour::kInk});
    canvas.Text({centre, y + 12}, number, {kNumberSize, Font::Anchor::kMiddle});
  }
  canvas.EndGroup();
}

std::string RegionText(std::string_view name, Range range) {
  return fmt::format("{}:{}-{}", name, WithCommas(range.begin + 1), WithCommas(range.end));
}

std::string TitleOf(const Subgraph& subgraph, std::string_view otherwise) {
  if (subgraph.regions().empty()) return std::string(otherwise);
  const ResolvedRegion& region = subgraph.regions().front();
  std::string title = region.name;
  if (!region.whole && region.segment) title = RegionText(title, region.segment->range);
  if (!region.whole && !region.paths.empty()) {
    const PathWindow& first = region.paths.front();
    const PathWindow& last = region.paths.back();
    title = RegionText(title, {first.record->start() + first.offsets.begin,
                               last.record->start() + last.offsets.end});
  }
  if (subgraph.regions().size() == 1) return title;
  return title + " and " + Counted(subgraph.regions().size() - 1, "more region");
}

}  // namespace weft::draw
