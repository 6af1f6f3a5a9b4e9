#pragma once

#include <span>

#include "storage/build/piece_cutter.h"

namespace weft {

// Reports, at each path's line, what cutting it found wrong. `measures` has one for each path.
Status ReportPathFaults(const StagedGraph& graph, const Tiling& tiling,
                        std::span<const PathMeasure> measures, Diagnostics& diagnostics);

}  // namespace weft
