#pragma once

#include "server/export/writer.h"

namespace weft {

Status WriteGaf(const ExportJob& job);

}  // namespace weft
