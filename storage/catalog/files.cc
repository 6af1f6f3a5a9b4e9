#include "storage/catalog/files.h"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <memory>
#include <thread>

#include "storage/model/text.h"

namespace weft::catalog {
namespace {

// The user's umask decides who else may use the store.
constexpr mode_t kFileMode = 0666;
constexpr mode_t kDirectoryMode = 0777;

// Call it straight after the call that failed.
Status Failure(std::string_view action, const Path& path) {
  constexpr size_t kShownBytes = 300;
  const int error = errno;
  return Status::FromErrno(fmt::format("cannot {} {}", action, Excerpt(path.native(), kShownBytes)),
                           error);
}

class Descriptor {
 public:
  Descriptor(const Path& path, int flags)
      : number_(open(path.c_str(), flags | O_CLOEXEC, kFileMode)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (valid()) close(number_);
  }

  bool valid() const { return number_ >= 0; }
  int number() const { return number_; }
  int Release() { return std::exchange(number_, -1); }

 private:
  int number_;
};

Result<bool> IsStillAt(const Descriptor& file, const Path& path) {
  struct stat held = {};
  struct stat named = {};
  if (fstat(file.number(), &held) != 0) return Failure("examine", path);
  if (stat(path.c_str(), &named) == 0) return held.st_ino == named.st_ino;
  if (errno == ENOENT) return false;
  return Failure("examine", path);
}

}  // namespace

std::optional<FileStamp> StampOf(const Path& path) {
  struct stat facts = {};
  if (stat(path.c_str(), &facts) != 0) return std::nullopt;
  return FileStamp{facts.st_ino, facts.st_ctim.tv_sec, facts.st_ctim.tv_nsec};
}

Result<std::vector<std::string>> ListDirectory(const Path& directory) {
  std::vector<std::string> names;
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(opendir(directory.c_str()), closedir);
  if (listing == nullptr) {
    if (errno == ENOENT || errno == ENOTDIR) return names;
    return Failure("list", directory);
  }
  while (true) {
    errno = 0;
    const dirent* entry = readdir(listing.get());
    if (entry == nullptr) break;
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") names.emplace_back(name);
  }
  if (errno != 0) return Failure("list", directory);
  std::ranges::sort(names);
  return names;
}

Result<uint64_t> BytesIn(const Path& directory) {
  WEFT_ASSIGN(const std::vector<std::string> names, ListDirectory(directory));
  uint64_t bytes = 0;
  for (const std::string& name : names) {
    const Path path = directory / name;
    struct stat facts = {};
    if (stat(path.c_str(), &facts) != 0) return Failure("examine", path);
    if (S_ISREG(facts.st_mode)) bytes += static_cast<uint64_t>(facts.st_size);
  }
  return bytes;
}

Result<std::optional<std::string>> ReadSmallFile(const Path& path) {
  constexpr size_t kMaxBytes = 256;
  const Descriptor file(path, O_RDONLY);
  if (!file.valid()) {
    if (errno == ENOENT) return std::nullopt;
    return Failure("open", path);
  }
  std::string bytes(kMaxBytes, '\0');
  const ssize_t count = read(file.number(), bytes.data(), bytes.size());
  if (count < 0) return Failure("read", path);
  bytes.resize(static_cast<size_t>(count));
  return bytes;
}

Status WriteNewFile(const Path& path, std::string_view bytes) {
  Descriptor file(path, O_WRONLY | O_CREAT | O_EXCL);
  if (!file.valid()) return Failure("create", path);
  while (!bytes.empty()) {
    const ssize_t count = write(file.number(), bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return Failure("write", path);
    if (count > 0) bytes.remove_prefix(static_cast<size_t>(count));
  }
  if (fsync(file.number()) != 0) return Failure("sync", path);
  return close(file.Release()) == 0 ? Status() : Failure("close", path);
}

Status MakeDirectories(const Path& directory) {
  if (StampOf(directory)) return {};
  const Path parent = directory.parent_path();
  if (parent != directory) WEFT_TRY(MakeDirectories(parent));
  if (mkdir(directory.c_str(), kDirectoryMode) != 0)
    return errno == EEXIST ? Status() : Failure("create", directory);
  Status synced = Sync(parent);
  // Left in place, it would pass for durable next time.
  if (!synced.ok()) rmdir(directory.c_str());
  return synced;
}

Status Rename(const Path& from, const Path& to) {
  return rename(from.c_str(), to.c_str()) == 0 ? Status() : Failure("rename", from);
}

Status Sync(const Path& path) {
  const Descriptor file(path, O_RDONLY);
  if (!file.valid()) return Failure("open", path);
  // Some network file systems have no way, and no need, to sync a directory.
  return fsync(file.number()) == 0 || errno == EINVAL ? Status() : Failure("sync", path);
}

Status SyncWithFiles(const Path& directory) {
  WEFT_ASSIGN(const std::vector<std::string> names, ListDirectory(directory));
  for (const std::string& name : names) WEFT_TRY(Sync(directory / name));
  return Sync(directory);
}

Result<std::optional<FileLock>> FileLock::Try(const Path& path) {
  while (true) {
    Descriptor file(path, O_RDWR | O_CREAT);
    if (!file.valid()) return Failure("create", path);
    if (flock(file.number(), LOCK_EX | LOCK_NB) != 0) {
      if (errno == EWOULDBLOCK) return std::nullopt;
      return Failure("lock", path);
    }
    // The last holder may have removed the file after it was opened here.
    WEFT_ASSIGN(const bool current, IsStillAt(file, path));
    if (current) return FileLock(path, file.Release());
  }
}

Result<FileLock> FileLock::Wait(const Path& path, const std::function<bool()>& cancelled) {
  constexpr std::chrono::milliseconds kLongestPause(32);
  for (std::chrono::milliseconds pause(1);; pause = std::min(2 * pause, kLongestPause)) {
    WEFT_ASSIGN(std::optional<FileLock> lock, Try(path));
    if (lock) return *std::move(lock);
    if (cancelled && cancelled())
      return Status::Cancelled("cancelled while waiting for another change to the graph");
    std::this_thread::sleep_for(pause);
  }
}

FileLock::~FileLock() {
  if (descriptor_ < 0) return;
  unlink(path_.c_str());  // If this fails, the file is only litter: the next holder removes it.
  close(descriptor_);
}

}  // namespace weft::catalog
