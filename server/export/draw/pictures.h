// The three kinds of picture. docs/drawing.md shows what each holds.
#pragma once

#include <span>
#include <vector>

#include "server/export/writer.h"
#include "server/query/path/distinct_walks.h"

namespace weft::draw {

// Requires at least one walk.
Status DrawPangenome(const ExportJob& job, std::vector<DistinctWalk> walks);
// Requires at least one window.
Status DrawPileups(const ExportJob& job, std::span<const SegmentWindow> windows);
Status DrawPlainGraph(const ExportJob& job);

}  // namespace weft::draw
