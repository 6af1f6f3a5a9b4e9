// Metadata and comment lines.
#pragma once

#include <cstdint>
#include <string>

#include "server/export/writer.h"

namespace weft::solid {

// The key of a SOLiD file's "##" line, in lower case. Empty for any other note.
std::string MetadataKey(const v1::Note& note);
// How many reads came before a note in its SOLiD file.
uint64_t ReadsBefore(const v1::Note& note);

// A note of another format becomes a comment or a ##history line, or is counted as lost.
void WriteNote(const v1::Note& note, const ExportJob& job);
// States the order that the job asks for; that of the source is "unordered".
void WriteLineOrder(const ExportJob& job);
// Says so if a selection may have parted reads from their mates.
void WriteIncompleteMates(const ExportJob& job);

}  // namespace weft::solid
