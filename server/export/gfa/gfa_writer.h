#pragma once

#include "server/export/writer.h"

namespace weft {

Status WriteGfa(const ExportJob& job);

}  // namespace weft
