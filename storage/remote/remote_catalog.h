// The catalog in an S3 bucket, as docs/replicas.md describes.
#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>

#include "storage/catalog/catalog.h"
#include "storage/remote/options.h"

namespace weft {

// The first three are as of now, and the rest are totals since the start.
struct RemoteStats {
  bool up = false;  // The last poll succeeded.
  uint64_t cached_graphs = 0;
  uint64_t cached_bytes = 0;
  uint64_t hits = 0;
  uint64_t fetches = 0;
  uint64_t evictions = 0;
  uint64_t requests = 0;
  uint64_t retries = 0;
  uint64_t bytes_sent = 0;
  uint64_t bytes_received = 0;
};

// It differs from the local catalog in two ways. Open may give a version that another server has
// replaced or dropped since the last poll. And an append does not wait for other servers: if one of
// them changes the graph first, its commit fails with AlreadyExists.
class RemoteCatalog : public Catalog {
 public:
  virtual RemoteStats Stats() const = 0;
  // For a shutdown: once `delay` has passed, no call waits for the object store any longer.
  virtual void DisconnectAfter(std::chrono::seconds delay) = 0;
};

struct RemoteCatalogOptions {
  RemoteOptions remote;
  // The cache is a folder in this, named for the store. If empty, it is a temporary folder.
  std::filesystem::path directory;
  std::shared_ptr<ReadCache> cache;
  size_t max_open_graphs = 32;
  // Told, from any thread, of trouble that no call reports.
  std::function<void(std::string_view)> warn;
};

// Fails if the bucket cannot be read, unless the store is down and the cache has graphs to serve.
// Polls and sweeps in threads of its own.
Result<std::unique_ptr<RemoteCatalog>> OpenRemoteCatalog(RemoteCatalogOptions options);

}  // namespace weft
