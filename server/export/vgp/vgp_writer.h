#pragma once

#include "server/export/writer.h"

namespace weft {

Status WriteVgp(const ExportJob& job);

}  // namespace weft
