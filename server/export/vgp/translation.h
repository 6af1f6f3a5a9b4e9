// Any subgraph as VGP files, in the draft's syntax.
#pragma once

#include <optional>

#include "server/export/vgp/file.h"

namespace weft::vgp {

// Writes one file of that type; or without one, all files needed if the job has a file prefix, and
// else the file that holds the segments or maps.
Status Translate(const ExportJob& job, std::optional<Type> type);

}  // namespace weft::vgp
