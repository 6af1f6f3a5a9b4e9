#pragma once

#include <absl/container/flat_hash_map.h>

#include "importers/importer.h"

namespace weft::gaf {

// Fails if the layout of any of `hosts` contains itself, or is nested too deeply. Reads all
// placements back from the sink, so earlier imports count too.
Status CheckNesting(const ImportContext& context,
                    const absl::flat_hash_map<SegmentId, Location>& hosts);

}  // namespace weft::gaf
