#include "server/export/gfa2/gfa2_writer.h"

namespace weft {

Status WriteGfa2(const ExportJob& /*job*/) { return Status::Unsupported("not built yet"); }

}  // namespace weft
