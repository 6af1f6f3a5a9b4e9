// Named graphs and their immutable versions.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/status.h"
#include "storage/read/graph.h"

namespace weft {

// One version of a graph. It stays readable while `graph` is held, even if replaced or dropped.
struct GraphVersion {
  std::shared_ptr<const Graph> graph;
  std::string version;  // Never used again for other contents.
  uint64_t stored_bytes = 0;
};

struct CatalogEntry {
  std::string name;
  std::string version;
  uint64_t stored_bytes = 0;
  v1::GraphInfo info;
  Status status;  // Why the graph cannot be opened. If it cannot, only `name` is sure to be set.
};

enum class WriteMode : uint8_t {
  kCreate,   // The name must be free.
  kReplace,  // It may be free or taken.
  kAppend,   // It must be taken.
};

// A version in the making. Destroyed without a commit, it leaves the store as it was. It must not
// outlive its Catalog. Not thread-safe.
class GraphWrite {
 public:
  virtual ~GraphWrite() = default;

  // Exists and is empty at first. For GraphBuilder.
  virtual const std::filesystem::path& directory() const = 0;
  // For an append, the graph to add to. Otherwise null.
  virtual const Graph* base() const = 0;

  // Publishes the graph that GraphBuilder::Finish left in the directory, atomically and durably.
  // Fails with AlreadyExists if the name was to be free and has been taken since. Call it once.
  virtual Result<GraphVersion> Commit() = 0;
};

// Safe for many threads, and for many processes on one store. Every call that takes a name fails
// with InvalidInput if no graph can have it.
class Catalog {
 public:
  // Asked now and then while a call waits for another writer. May be empty.
  using Cancelled = std::function<bool()>;

  virtual ~Catalog() = default;

  // By name. A damaged graph is listed with its error.
  virtual Result<std::vector<CatalogEntry>> List() = 0;

  // The current version. Cheap enough for every call. Fails with a NotFound that offers near names.
  virtual Result<GraphVersion> Open(std::string_view name) = 0;

  // Fails at once, with AlreadyExists or NotFound, if `mode` does not fit the name. An append waits
  // for the appends before it, and other changes to the graph then wait for it.
  virtual Result<std::unique_ptr<GraphWrite>> BeginWrite(std::string_view name, WriteMode mode,
                                                         Cancelled cancelled = {}) = 0;

  // Atomic and durable. Works on a damaged graph too. Fails with NotFound as Open does.
  virtual Status Drop(std::string_view name, const Cancelled& cancelled = {}) = 0;

  // Closes the versions that other processes have replaced or dropped, and removes what dead
  // writers left behind. Writes do this too; a server also calls it at start and every few seconds.
  virtual void Tidy() = 0;
};

struct LocalCatalogOptions {
  std::filesystem::path directory;   // Created by the first write.
  std::shared_ptr<ReadCache> cache;  // Null for one of the default size.
  // Graphs kept open between calls, each with about a dozen file descriptors.
  size_t max_open_graphs = 32;
};

// The catalog in a directory, as docs/store.md describes. Fails with Unsupported for a store of a
// newer layout. Creates nothing.
Result<std::unique_ptr<Catalog>> OpenLocalCatalog(LocalCatalogOptions options);

}  // namespace weft
