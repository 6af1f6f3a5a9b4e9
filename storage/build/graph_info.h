#pragma once

#include <span>

#include "storage/build/piece_cutter.h"

namespace weft {

// `topology` is null if there are no paths; `measures` has one for each.
v1::GraphInfo DescribeGraph(const StagedGraph& graph, const Tiling& tiling,
                            const Topology* topology, std::span<const PathMeasure> measures);

}  // namespace weft
