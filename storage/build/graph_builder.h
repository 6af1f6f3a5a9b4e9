// Records in, a stored graph out.
#pragma once

#include <atomic>
#include <filesystem>
#include <memory>

#include "storage/model/diagnostics.h"
#include "storage/model/graph_sink.h"
#include "storage/model/limits.h"

namespace weft {

struct BuildOptions {
  // Must exist and be empty. Scratch files live there too, unlinked.
  std::filesystem::path directory;
  Limits limits;
  uint32_t tile_segments = 0;  // A power of two up to 1024, or 0 for the default.
  unsigned threads = 0;        // 0 for all cores.
  // If given, Finish stops soon after it turns true.
  const std::atomic<bool>* cancelled = nullptr;
};

class GraphBuilder : public GraphSink {
 public:
  // `diagnostics` must outlive the builder.
  static Result<std::unique_ptr<GraphBuilder>> Create(const BuildOptions& options,
                                                      Diagnostics& diagnostics);

  // Makes the checks that need all records, and leaves a closed and synced RocksDB database in the
  // directory. After a failure the caller removes the directory. Call it once, and nothing after.
  virtual Result<v1::GraphInfo> Finish() = 0;
};

}  // namespace weft
