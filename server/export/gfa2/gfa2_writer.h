#pragma once

#include "server/export/writer.h"

namespace weft {

Status WriteGfa2(const ExportJob& job);

// For a job of any format: counts the length columns of GFA 2 and DAF that differ from their
// sequences, unless the job restates those lines.
Status LoseStatedLengths(const ExportJob& job);

}  // namespace weft
