#pragma once

#include "importers/gfa2/group_table.h"
#include "importers/importer.h"

namespace weft::gfa2 {

// Finds what each member of each new group names, and adds the groups to the sink as they were
// written, with a path for each ordered one. The sink must hold all segments, edges and gaps.
Status ResolveGroups(const ImportContext& context, GroupTable& table);

}  // namespace weft::gfa2
