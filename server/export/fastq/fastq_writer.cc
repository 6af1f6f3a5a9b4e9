#include "server/export/fastq/fastq_writer.h"

namespace weft {

Status WriteFastq(const ExportJob& /*job*/) { return Status::Unsupported("not built yet"); }

}  // namespace weft
