// The three kinds of picture. docs/drawing.md shows what each holds.
#pragma once

#include <span>

#include "server/export/draw/haplotype_rows.h"
#include "server/export/writer.h"

namespace weft::draw {

// Requires at least one row.
Status DrawPangenome(const ExportJob& job, HaplotypeRows haplotypes);
// Requires at least one window.
Status DrawPileups(const ExportJob& job, std::span<const SegmentWindow> windows);
Status DrawPlainGraph(const ExportJob& job);

}  // namespace weft::draw
