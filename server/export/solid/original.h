// Writes reads that came from one SOLiD file under that file's own metadata.
#pragma once

#include "server/export/writer.h"

namespace weft::solid {

// Whether the job's reads are all from one file whose metadata still describes them.
bool CanWriteAsOriginal(const ExportJob& job);

// Writes notes and reads, and counts the segments that it leaves out.
Status WriteAsOriginal(const ExportJob& job);

}  // namespace weft::solid
