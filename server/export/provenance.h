#pragma once

#include "weft/v1/common.pb.h"

namespace weft {

// The step that an export adds to a file's history. Its date is now, in UTC, as in ISO 8601.
v1::Provenance ExportStep(const v1::ExportOptions& options);

}  // namespace weft
