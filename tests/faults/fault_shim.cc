// Preloaded into a Weft program, this numbers each call that changes a file under FAULT_ROOT, from
// 1, and makes one of them go wrong. It also records what a power cut would leave.
//
//   FAULT_AT       the number of the call, or 0 for none
//   FAULT_MODE     "full": it and every later call that needs space fail with ENOSPC
//                  "error": it alone fails with EIO
//                  "kill": the process dies before it
//   FAULT_JOURNAL  a folder. It gets the file "calls", a line for each call, and at each sync a
//                  file named for the inode: a file's bytes, or a folder's "inode type name" lines.
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <string>

namespace {

namespace fs = std::filesystem;

// Set while the shim does its own input and output.
thread_local bool inside_shim = false;

class ShimSection {
 public:
  ShimSection() : lock_(Mutex()) { inside_shim = true; }
  ~ShimSection() { inside_shim = false; }

 private:
  static std::mutex& Mutex() {
    static std::mutex mutex;
    return mutex;
  }
  std::scoped_lock<std::mutex> lock_;
};

std::string Setting(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::string DescriptorPath(int file) { return "/proc/self/fd/" + std::to_string(file); }

std::string PathOf(int file) {
  std::error_code ignored;
  return fs::read_symlink(DescriptorPath(file), ignored);
}

bool IsWatched(const std::string& path) {
  return !inside_shim && path.starts_with(Setting("FAULT_ROOT"));
}

// Counts a call, and sets errno if it is to fail.
bool Fails(const std::string& call, const std::string& path) {
  static uint64_t calls = 0;
  if (!IsWatched(path)) return false;
  const ShimSection section;
  std::ofstream(Setting("FAULT_JOURNAL") + "/calls", std::ios::app) << call << ' ' << path << '\n';
  const uint64_t fault_at = std::stoull(Setting("FAULT_AT"));
  const std::string mode = Setting("FAULT_MODE");
  if (++calls < fault_at || fault_at == 0) return false;
  if (mode == "kill") raise(SIGKILL);
  errno = mode == "full" ? ENOSPC : EIO;
  return calls == fault_at || (mode == "full" && (call == "write" || call == "mkdir"));
}

// Holding a descriptor for good keeps the inode's number from being used again.
struct stat Pin(const std::string& path) {
  struct stat status{};
  fstat(open(path.c_str(), O_PATH | O_CLOEXEC), &status);
  return status;
}

void RecordDurable(int file) {
  if (!IsWatched(PathOf(file))) return;
  const ShimSection section;
  const struct stat status = Pin(DescriptorPath(file));
  std::ofstream record(Setting("FAULT_JOURNAL") + "/" + std::to_string(status.st_ino),
                       std::ios::binary);
  if (!S_ISDIR(status.st_mode)) {
    record << std::ifstream(DescriptorPath(file), std::ios::binary).rdbuf();
    return;
  }
  for (const fs::directory_entry& entry : fs::directory_iterator(DescriptorPath(file))) {
    const struct stat child = Pin(entry.path());
    record << child.st_ino << (S_ISDIR(child.st_mode) ? " d " : " f ")
           << entry.path().filename().string() << '\n';
  }
}

template <typename Function>
Function* Original(Function* /*ours*/, const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

int Sync(int file) {
  if (Fails("sync", PathOf(file))) return -1;
  RecordDurable(file);
  return 0;
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's are reserved.
extern "C" {

ssize_t write(int file, const void* bytes, size_t size) {
  return Fails("write", PathOf(file)) ? -1 : Original(write, "write")(file, bytes, size);
}

int fsync(int file) { return Sync(file); }

int fdatasync(int file) { return Sync(file); }

int rename(const char* from, const char* to) noexcept {
  return Fails("rename", to) ? -1 : Original(rename, "rename")(from, to);
}

int renameat2(int from_folder, const char* from, int to_folder, const char* to,
              unsigned flags) noexcept {
  return Fails("rename", to)
             ? -1
             : Original(renameat2, "renameat2")(from_folder, from, to_folder, to, flags);
}

int link(const char* from, const char* to) noexcept {
  return Fails("link", to) ? -1 : Original(link, "link")(from, to);
}

int mkdir(const char* path, mode_t mode) noexcept {
  return Fails("mkdir", path) ? -1 : Original(mkdir, "mkdir")(path, mode);
}

}  // extern "C"
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
