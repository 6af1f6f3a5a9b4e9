#pragma once

#include "server/export/writer.h"

namespace weft::gfa {

// Visits a gap for each constraint that fixes the orientation of its segments and bounds their
// distance. The first segment comes first, on its forward strand, and the distance is the middle
// of the bounds. Counts the other constraints, and what a gap cannot say, as lost.
Status ForEachConstraintGap(const Subgraph& subgraph, Losses& losses,
                            Visitor<const v1::Gap&> visit);

}  // namespace weft::gfa
