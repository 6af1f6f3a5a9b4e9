// A store's files, and the order in which they change. docs/store.md draws the layout.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "storage/catalog/files.h"
#include "storage/catalog/staging.h"

namespace weft::catalog {

// Holds no state but its path. Graph names must be valid.
class StoreDirectory {
 public:
  // `root` must be absolute.
  explicit StoreDirectory(const Path& root);

  const Staging& staging() const { return staging_; }
  Path PathOf(std::string_view name, std::string_view version) const;

  // False if nothing has been written here yet. Fails with Unsupported for a newer layout.
  Result<bool> CheckLayout() const;
  // Creates what is missing of an empty store.
  Status Prepare() const;

  // The folders that may hold a graph, sorted. One without a version holds none.
  Result<std::vector<std::string>> Folders() const;
  // Oldest first. The last is the graph; others are there only during or after a cut-off Publish.
  Result<std::vector<std::string>> Versions(std::string_view name) const;
  Result<std::optional<std::string>> CurrentVersion(std::string_view name) const;

  // The next three require the graph's lock. If they fail, the graph is as it was.

  // Moves `built`, which is synced, in as the graph's only version, and names that version.
  Result<std::string> Publish(std::string_view name, const Path& built) const;
  Status Remove(std::string_view name) const;
  // Completes or clears up after a Publish that was cut off.
  Status KeepOnlyCurrent(std::string_view name) const;

  Status ReclaimStaging() const { return staging_.Reclaim(graphs_); }

 private:
  Status PublishInFolder(std::string_view name, const Path& built, std::string_view version) const;

  Path root_;
  Path graphs_;
  Staging staging_;
};

}  // namespace weft::catalog
