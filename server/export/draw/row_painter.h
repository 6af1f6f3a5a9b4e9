// Colours what a haplotype does along a track.
#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include "server/export/draw/segment_track.h"

namespace weft::draw {

enum class Paint : uint8_t { kShared, kNovel, kTwice, kOften, kInverted, kNothing };

void AddToLegend(const std::set<Paint>& paints, std::vector<LegendEntry>& legend);

class RowPainter {
 public:
  static constexpr double kBinWidth = 2;

  // `line` and `track` must outlive the painter.
  RowPainter(const SegmentLine& line, const SegmentTrack& track, std::span<const Node> reference);

  // Adds the paints that it uses to `used`.
  void Draw(std::span<const Node> walk, double top, double bottom, Canvas& canvas,
            std::set<Paint>& used) const;

 private:
  // A stretch of a row. Its lower half shows what would otherwise be hidden.
  struct Patch {
    double left = 0;
    double right = 0;
    Paint upper = Paint::kNothing;
    Paint lower = Paint::kNothing;
    uint64_t copies = 0;  // 0 for a bin.
  };

  std::vector<Patch> PatchesOf(std::span<const Node> walk) const;
  std::vector<Patch> Bin(const std::vector<Patch>& patches) const;

  const SegmentLine& line_;
  const SegmentTrack& track_;
  std::vector<bool> in_reference_;  // By rank.
};

}  // namespace weft::draw
