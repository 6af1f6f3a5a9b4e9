// Writes back the VGP files that a whole graph was imported from.
#pragma once

#include <cstddef>
#include <vector>

#include "server/export/vgp/file.h"

namespace weft::vgp {

// Whether the source's records are its objects, one for one.
bool CanRestate(const v1::Source& source);

// One source, which goes on referring to the files that it named.
Result<File> RestateSource(const ExportJob& job, size_t index);
// Every source, under the job's file prefix.
Result<std::vector<File>> RestateAllSources(const ExportJob& job);

}  // namespace weft::vgp
