#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "server/export/gfa2/connection_writer.h"
#include "server/export/gfa2/document.h"

namespace weft::gfa2 {

// Gives each run an identifier, in order. Call it before naming edges, so that paths, which
// regions address, keep their names.
Result<std::vector<std::string>> NamePaths(Document& document);

// Writes each run as an O or PO line. A verbatim document leaves out those that restate a group.
Status WritePaths(Document& document, const std::vector<std::string>& ids,
                  ConnectionWriter& connections);

}  // namespace weft::gfa2
