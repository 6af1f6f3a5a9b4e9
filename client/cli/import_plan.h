// Which files an import sends, and in what order.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "storage/model/status.h"
#include "weft/upload.h"

namespace weft::cli {

struct ImportPlan {
  std::vector<client::Upload> files;
  uint64_t total_bytes = 0;  // 0 if a size is unknown.
};

struct PlanOptions {
  // Add the files that those given refer to, if they lie in the same folder.
  bool add_references = true;
  // The names of files that the graph already holds, which are not added again.
  std::vector<std::string> stored;
};

// FASTA comes first, and a file after those that it needs; otherwise the order of `paths` is kept.
// Fails if a file cannot be read.
Result<ImportPlan> PlanImport(const std::vector<std::string>& paths, const PlanOptions& options);

}  // namespace weft::cli
