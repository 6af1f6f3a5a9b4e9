#pragma once

#include "server/export/writer.h"

namespace weft {

Status WriteSvg(const ExportJob& job);

}  // namespace weft
