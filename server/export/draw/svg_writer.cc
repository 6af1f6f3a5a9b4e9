#include "server/export/draw/svg_writer.h"

namespace weft {

Status WriteSvg(const ExportJob& /*job*/) { return Status::Unsupported("not built yet"); }

}  // namespace weft
