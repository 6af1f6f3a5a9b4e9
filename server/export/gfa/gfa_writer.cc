#include "server/export/gfa/gfa_writer.h"

namespace weft {

Status WriteGfa(const ExportJob& /*job*/) { return Status::Unsupported("not built yet"); }

}  // namespace weft
