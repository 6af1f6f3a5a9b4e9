// The folder for what is on its way into or out of a store.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "storage/catalog/files.h"

namespace weft::catalog {

// Random, in lower-case hexadecimal.
std::string RandomHex(size_t digits);
bool IsHex(std::string_view text);

// A path that is one writer's alone, and that nothing occupies at first. Whatever is put there is
// removed with the object or, if the process dies, by Staging::Reclaim.
class Scratch {
 public:
  Scratch(Path path, FileLock lock) : path_(std::move(path)), lock_(std::move(lock)) {}
  Scratch(Scratch&& other) noexcept
      : path_(std::exchange(other.path_, {})), lock_(std::move(other.lock_)) {}
  ~Scratch();

  const Path& path() const { return path_; }

 private:
  Path path_;
  FileLock lock_;
};

// Nothing here takes space on the disk, so that a graph can be dropped from a full one.
class Staging {
 public:
  explicit Staging(Path directory) : directory_(std::move(directory)) {}

  const Path& directory() const { return directory_; }

  Result<Scratch> NewScratch() const;
  // Removes `path` in such a way that no one sees a part of it.
  Status Discard(const Path& path) const;

  // The right to change which versions a graph has.
  Result<FileLock> LockGraph(std::string_view name, const std::function<bool()>& cancelled) const;
  Result<std::optional<FileLock>> TryLockGraph(std::string_view name) const;

  // Removes the scratch paths and locks of dead processes, and nothing else. What they moved here
  // came from `origin`, which is synced first so that a power loss cannot bring it back in part.
  Status Reclaim(const Path& origin) const;

 private:
  Path LockPath(std::string_view owner) const;

  Path directory_;
};

}  // namespace weft::catalog
