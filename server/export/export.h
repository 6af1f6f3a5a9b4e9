// The entry point of all writers.
#pragma once

#include <string>
#include <vector>

#include "server/export/output.h"
#include "server/query/context.h"
#include "weft/v1/common.pb.h"

namespace weft {

// Writes a selection of the context's graph, and adds its counts and losses to the context's
// summary. In strict mode a loss is an error, and nothing is written.
Status Export(QueryContext& context, const v1::Selection& selection,
              const v1::ExportOptions& options, Destination& destination);

struct ExportFormatInfo {
  std::string name;
  std::vector<std::string> extensions;  // Without the dot. The first is the usual one.
};
// Where two formats list an extension, it stands for the earlier.
std::vector<ExportFormatInfo> ExportFormats();

}  // namespace weft
