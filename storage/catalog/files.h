// The POSIX calls that the catalog makes, each checked.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "storage/model/status.h"

namespace weft::catalog {

using Path = std::filesystem::path;

// Differs once a file or directory has been changed, or another put in its place.
struct FileStamp {
  uint64_t inode = 0;
  int64_t changed_seconds = 0;
  int64_t changed_nanoseconds = 0;
  bool operator==(const FileStamp&) const = default;
};
// One system call. Gives nothing if `path` cannot be reached.
std::optional<FileStamp> StampOf(const Path& path);

// Sorted, and empty if there is no such directory.
Result<std::vector<std::string>> ListDirectory(const Path& directory);
// The size of the files directly in `directory`.
Result<uint64_t> BytesIn(const Path& directory);
// At most the first 256 bytes. Gives nothing if there is no such file.
Result<std::optional<std::string>> ReadSmallFile(const Path& path);

// Creates and syncs a file, but not its directory.
Status WriteNewFile(const Path& path, std::string_view bytes);
// Creates what is missing of `directory` and its parents, durably.
Status MakeDirectories(const Path& directory);
Status Rename(const Path& from, const Path& to);
// Works on a file or a directory.
Status Sync(const Path& path);
// Syncs the files directly in `directory`, and then the directory.
Status SyncWithFiles(const Path& directory);

// An exclusive lock among threads and processes, which ends with its holder. Its file exists only
// while it is held, unless the holder dies.
class FileLock {
 public:
  // Gives nothing if another holds it.
  static Result<std::optional<FileLock>> Try(const Path& path);
  // Fails with Cancelled once `cancelled`, which may be empty, says so.
  static Result<FileLock> Wait(const Path& path, const std::function<bool()>& cancelled);

  FileLock(FileLock&& other) noexcept
      : path_(std::move(other.path_)), descriptor_(std::exchange(other.descriptor_, -1)) {}
  ~FileLock();

 private:
  FileLock(Path path, int descriptor) : path_(std::move(path)), descriptor_(descriptor) {}

  Path path_;
  int descriptor_;
};

}  // namespace weft::catalog
