#include "server/export/vgp/vgp_writer.h"

namespace weft {

Status WriteVgp(const ExportJob& /*job*/) { return Status::Unsupported("not built yet"); }

}  // namespace weft
