#pragma once

#include "server/export/writer.h"

namespace weft {

Status WriteFasta(const ExportJob& job);

}  // namespace weft
