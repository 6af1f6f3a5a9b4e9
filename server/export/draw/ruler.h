// Rulers and headings, in the coordinates that users write: from 1, with both ends included.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "server/export/draw/canvas.h"
#include "server/query/select/subgraph.h"

namespace weft::draw {

struct Tick {
  double x = 0;
  uint64_t position = 0;
};

// 1, 2 or 5 times a power of ten, such that `bases` over `pixels` has a tick every 90 or more.
uint64_t TickSpacing(uint64_t bases, double pixels);

// Takes its own room. A tick that has no room for its number is left out.
void DrawRuler(Canvas& canvas, double left, double right, std::vector<Tick> ticks,
               std::string_view label);

// "chr6:1,001-2,000".
std::string RegionText(std::string_view name, Range range);
// The regions that were asked for, or else `otherwise`.
std::string TitleOf(const Subgraph& subgraph, std::string_view otherwise);

}  // namespace weft::draw
