// The graphs that a catalog keeps open between calls.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "storage/catalog/catalog.h"
#include "storage/catalog/files.h"

namespace weft::catalog {

struct OpenGraph {
  GraphVersion version;
  Path directory;
  FileStamp stamp;  // Of the directory, when it was opened.
};

// Keeps the most recently used. Thread-safe; no graph is closed under its mutex.
class OpenGraphs {
 public:
  explicit OpenGraphs(size_t capacity) : capacity_(capacity) {}

  // Gives nothing, and forgets the graph, if its directory has gone or changed.
  std::optional<GraphVersion> Find(std::string_view name);
  void Keep(std::string_view name, OpenGraph graph);
  void Forget(std::string_view name);
  // Forgets every graph whose directory has gone or changed.
  void ForgetStale();

 private:
  struct Slot {
    std::shared_ptr<const OpenGraph> graph;
    uint64_t last_use = 0;
  };

  std::optional<GraphVersion> IfFresh(std::string_view name, const OpenGraph& graph);

  const size_t capacity_;
  std::mutex mutex_;
  std::map<std::string, Slot, std::less<>> slots_;
  uint64_t clock_ = 0;
};

}  // namespace weft::catalog
