// Notes as the comment lines of any GFA version.
#pragma once

#include "server/export/writer.h"

namespace weft::gfa {

// Whether it was read from GFA 1, GFA 2 or DAF.
bool IsOfGfaFamily(const v1::Note& note);

// Also serves for what other formats say about their file, since that has no tags.
void WriteComment(const ExportJob& job, const v1::Note& note);

}  // namespace weft::gfa
