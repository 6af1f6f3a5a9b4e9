// Writes any placements and paths, under metadata of its own making.
#pragma once

#include "server/export/writer.h"

namespace weft::solid {

// Writes notes and reads, and counts the segments, placements and steps that it leaves out. Fails
// with Unsupported if no read can be made.
Status WriteTranslation(const ExportJob& job);

}  // namespace weft::solid
