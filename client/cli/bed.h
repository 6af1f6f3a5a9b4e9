#pragma once

#include <string>

#include "client/cli/command.h"
#include "storage/model/status.h"

namespace weft::cli {

// Appends the rows of a BED file, with column 4 as the label and column 6 as the strand. Skips
// comments, track and browser lines, and a header row. A file without any row is an error.
Status ReadBed(const std::string& path, Regions& regions);

}  // namespace weft::cli
