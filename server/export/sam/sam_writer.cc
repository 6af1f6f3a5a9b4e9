#include "server/export/sam/sam_writer.h"

namespace weft {

Status WriteSam(const ExportJob& /*job*/) { return Status::Unsupported("not built yet"); }

}  // namespace weft
