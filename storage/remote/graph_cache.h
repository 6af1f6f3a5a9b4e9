// Copies of graphs on the local disk.
#pragma once

#include <absl/functional/function_ref.h>

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "storage/catalog/catalog.h"
#include "storage/catalog/staging.h"
#include "storage/remote/manifest.h"

namespace weft::remote {

struct GraphCacheOptions {
  catalog::Path directory;
  uint64_t max_bytes = 0;
  size_t max_open_graphs = 0;
  std::shared_ptr<ReadCache> read_cache;
};

struct GraphCacheUse {
  uint64_t graphs = 0;
  uint64_t bytes = 0;
  uint64_t evictions = 0;
};

// Holds one version of each graph, and evicts the least recently used. An evicted graph stays
// readable for those who hold it. Nothing is synced: what an earlier process left is verified
// before its first use. Thread-safe, but calls of Load and Keep for one name must take turns.
class GraphCache {
 public:
  // Fails if another process uses the directory.
  static Result<std::unique_ptr<GraphCache>> Open(GraphCacheOptions options);

  // The version, if it is open already. Cheap.
  std::optional<GraphVersion> Find(std::string_view name, std::string_view version);
  // Opens the copy on the disk. Gives nothing if there is none, or it is damaged.
  std::optional<GraphVersion> Load(std::string_view name, const Manifest& manifest);

  // An empty directory for a version on its way in. It does not count against the bound.
  Result<catalog::Scratch> NewScratch() const;
  Result<GraphVersion> OpenFiles(const catalog::Path& directory, const Manifest& manifest) const;
  // Fails with LimitExceeded if the version alone is over the bound.
  Status CheckFits(const Manifest& manifest) const;
  // Moves `directory`, which `opened` came from, into the cache.
  Status Keep(std::string_view name, const Manifest& manifest, const catalog::Path& directory,
              const GraphVersion& opened);

  // `outdated` is given each name and version, and must not call the cache.
  void RemoveIf(absl::FunctionRef<bool(std::string_view, std::string_view)> outdated);
  std::vector<std::pair<std::string, Manifest>> Contents() const;
  GraphCacheUse use() const;

 private:
  struct Entry {
    Manifest manifest;
    bool verified = false;
    uint64_t last_use = 0;
    std::optional<GraphVersion> open;
  };
  using Entries = std::map<std::string, Entry, std::less<>>;
  // What is slow to destroy, and so goes after the mutex is released.
  struct Litter {
    std::vector<catalog::Scratch> directories;
    std::vector<GraphVersion> graphs;
  };

  GraphCache(GraphCacheOptions options, catalog::FileLock lock);

  catalog::Path FolderOf(std::string_view name) const;
  Status AdoptLeftovers();
  // These need the mutex.
  Entry* Use(std::string_view name, std::string_view version);
  Entries::iterator Remove(Entries::iterator entry, Litter& litter);
  void Close(Entry& entry, Litter& litter);
  void Shrink(Litter& litter);

  const GraphCacheOptions options_;
  const catalog::FileLock lock_;
  const catalog::Staging staging_;
  mutable std::mutex mutex_;
  Entries entries_;
  uint64_t clock_ = 0;
  uint64_t bytes_ = 0;
  uint64_t evictions_ = 0;
};

}  // namespace weft::remote
