#pragma once

#include "storage/build/database_writer.h"
#include "storage/build/tiling.h"
#include "storage/build/topology.h"

namespace weft {

// Puts each tile's links, and gives its arcs to `topology` unless that is null.
Status PutLinks(const StagedGraph& graph, const Tiling& tiling, Topology* topology, PutEntry put);

}  // namespace weft
