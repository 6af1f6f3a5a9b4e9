#include "server/export/draw/dot_writer.h"

namespace weft {

Status WriteDot(const ExportJob& /*job*/) { return Status::Unsupported("not built yet"); }

}  // namespace weft
