#include "server/export/fasta/fasta_writer.h"

namespace weft {

Status WriteFasta(const ExportJob& /*job*/) { return Status::Unsupported("not built yet"); }

}  // namespace weft
