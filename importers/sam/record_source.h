// The records of a SAM or BAM stream, decoded by HTSlib. It is handed bytes, never a name to open.
#pragma once

#include <htslib/sam.h>

#include "importers/importer.h"
#include "importers/sam/header.h"
#include "storage/model/visitor.h"

namespace weft::sam {

// Both fill `header` first, and then visit each record, which the visitor may change.
Status ReadSamText(const ImportContext& context, LineReader& lines, InputHeader& header,
                   Visitor<bam1_t&> visit);
// `bytes` are decompressed. Records are numbered like lines.
Status ReadBam(const ImportContext& context, ByteSource& bytes, InputHeader& header,
               Visitor<bam1_t&> visit);

}  // namespace weft::sam
