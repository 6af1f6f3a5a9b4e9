#pragma once

#include "server/export/writer.h"

namespace weft {

Status WriteFastq(const ExportJob& job);

}  // namespace weft
