#pragma once

#include "server/export/writer.h"

namespace weft {

Status WriteDot(const ExportJob& job);

}  // namespace weft
