// The key families that hold segments.
#pragma once

#include "storage/build/database_writer.h"
#include "storage/build/tiling.h"
#include "storage/build/topology.h"

namespace weft {

Status PutBases(const SegmentTable& segments, const Tiling& tiling, PutEntry put);
Status PutDetails(const SegmentTable& segments, const Tiling& tiling, PutEntry put);
Status PutSegmentNames(const SegmentTable& segments, const Tiling& tiling, PutEntry put);
// `topology` says which segments paths visit. It is null if there are no paths.
Status PutSegments(const SegmentTable& segments, const Tiling& tiling, const Topology* topology,
                   PutEntry put);

}  // namespace weft
