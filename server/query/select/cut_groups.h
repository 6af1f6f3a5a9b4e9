#pragma once

#include "server/query/select/subgraph.h"

namespace weft {

// The groups with a member in `subgraph`, which is a selection, cut down to those members and in
// source order. A group that has a path is left out, and where it is a member its runs stand in.
Status ForEachCutGroup(QueryContext& context, const Subgraph& subgraph,
                       Visitor<const v1::Group&> visit);

}  // namespace weft
