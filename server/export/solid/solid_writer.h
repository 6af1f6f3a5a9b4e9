#pragma once

#include "server/export/writer.h"

namespace weft {

Status WriteSolidGff(const ExportJob& job);

}  // namespace weft
