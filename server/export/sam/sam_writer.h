#pragma once

#include "server/export/writer.h"

namespace weft {

Status WriteSam(const ExportJob& job);

}  // namespace weft
