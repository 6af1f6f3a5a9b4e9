#include "client/cli/output_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <htslib/bgzf.h>
#include <htslib/hts_log.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <random>
#include <thread>
#include <utility>

namespace weft::cli {
namespace {

constexpr size_t kOutputBufferBytes = size_t{64} << 10;

// These name a descriptor, which may be open for appending to a file.
bool NamesStandardOutput(const std::string& path) {
  return path == "-" || path == "/dev/stdout" || path == "/dev/fd/1";
}

}  // namespace

OutputFile::~OutputFile() {
  if (bgzf_ != nullptr) bgzf_close(bgzf_);
  if (descriptor_ >= 0) close(descriptor_);
}

Status OutputFile::Open() {
  if (std::exchange(opened_, true)) return {};
  WEFT_TRY(OpenDescriptor());
  if (!path_.ends_with(".gz")) return {};
  hts_set_log_level(HTS_LOG_OFF);
  bgzf_ = bgzf_dopen(dup(descriptor_), "w");
  return bgzf_ == nullptr ? Failure(errno) : Status();
}

Status OutputFile::OpenDescriptor() {
  struct stat old{};
  const bool exists = existing_ == Existing::kFollow && stat(path_.c_str(), &old) == 0;
  if (NamesStandardOutput(path_)) {
    descriptor_ = dup(STDOUT_FILENO);
  } else if (exists && !S_ISREG(old.st_mode)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    std::error_code error;
    const std::filesystem::path target =
        exists ? std::filesystem::canonical(path_, error) : std::filesystem::path(path_);
    if (error) return Failure(error.value());
    if (exists && access(target.c_str(), W_OK) != 0) return Failure(errno);
    final_path_ = target;
    static std::mt19937_64 random(std::random_device{}());
    temporary_.emplace(target.parent_path() / fmt::format(".weft-{:016x}", random()));
    descriptor_ = open(temporary_->path().c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (exists && descriptor_ >= 0) fchmod(descriptor_, old.st_mode & ACCESSPERMS);
  }
  return descriptor_ < 0 ? Failure(errno) : Status();
}

Status OutputFile::Write(std::string_view bytes) {
  WEFT_TRY(Open());
  if (buffer_.size() + bytes.size() > kOutputBufferBytes) WEFT_TRY(Flush());
  if (bytes.size() >= kOutputBufferBytes) return Send(bytes);
  buffer_ += bytes;
  return {};
}

Status OutputFile::Flush() {
  const Status sent = Send(buffer_);
  buffer_.clear();
  return sent;
}

Status OutputFile::Send(std::string_view bytes) {
  if (bgzf_ != nullptr) return Compress(bytes);
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return Failure(errno);
    bytes.remove_prefix(std::max<ssize_t>(count, 0));
  }
  return {};
}

Status OutputFile::Compress(std::string_view bytes) {
  constexpr uint64_t kBytesWorthThreads = uint64_t{1} << 20;
  constexpr unsigned kMaxThreads = 8;
  const uint64_t before = std::exchange(compressed_bytes_, compressed_bytes_ + bytes.size());
  if (before < kBytesWorthThreads && compressed_bytes_ >= kBytesWorthThreads) {
    const unsigned threads = std::clamp(std::thread::hardware_concurrency(), 1U, kMaxThreads);
    if (bgzf_mt(bgzf_, static_cast<int>(threads), 0) != 0) return Failure(errno);
  }
  errno = 0;
  return bgzf_write(bgzf_, bytes.data(), bytes.size()) < 0 ? Failure(errno) : Status();
}

Status OutputFile::Close() {
  WEFT_TRY(Open());
  if (descriptor_ < 0) return {};
  WEFT_TRY(Flush());
  buffer_.shrink_to_fit();
  errno = 0;
  if (bgzf_ != nullptr && bgzf_close(std::exchange(bgzf_, nullptr)) != 0) return Failure(errno);
  return close(std::exchange(descriptor_, -1)) != 0 ? Failure(errno) : Status();
}

Status OutputFile::Commit() {
  WEFT_TRY(Close());
  if (temporary_ && std::rename(temporary_->path().c_str(), final_path_.c_str()) != 0)
    return Failure(errno);
  temporary_.reset();
  return {};
}

Status OutputFile::Failure(int error) const {
  if (error == EPIPE) NoteClosedPipe();
  return Status::FromErrno("cannot write " + (path_ == "-" ? "to standard output" : path_),
                           error == 0 ? EIO : error);
}

}  // namespace weft::cli
