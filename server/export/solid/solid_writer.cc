#include "server/export/solid/solid_writer.h"

namespace weft {

Status WriteSolidGff(const ExportJob& /*job*/) { return Status::Unsupported("not built yet"); }

}  // namespace weft
