#include "server/export/gaf1999/gaf_writer.h"

namespace weft {

Status WriteGaf(const ExportJob& /*job*/) { return Status::Unsupported("not built yet"); }

}  // namespace weft
