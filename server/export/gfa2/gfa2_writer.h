#pragma once

#include "server/export/writer.h"

namespace weft {

Status WriteGfa2(const ExportJob& job);

}  // namespace weft
