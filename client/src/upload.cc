#include "weft/upload.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <memory>
#include <system_error>
#include <utility>

namespace weft::client {
namespace {

class FileReader {
 public:
  explicit FileReader(std::string path) : path_(std::move(path)) {}
  FileReader(const FileReader&) = delete;
  FileReader& operator=(const FileReader&) = delete;
  ~FileReader() { Close(); }

  Result<size_t> Read(std::span<char> buffer) {
    if (ended_) return {};
    if (descriptor_ < 0)
      descriptor_ = path_ == "-" ? dup(STDIN_FILENO) : open(path_.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor_ < 0) return {Failure(errno)};
    ssize_t count = 0;
    do {
      count = read(descriptor_, buffer.data(), buffer.size());
    } while (count < 0 && errno == EINTR);
    if (count < 0) return {Failure(errno)};
    if (count == 0) Close();
    return {{}, static_cast<size_t>(count)};
  }

 private:
  Status Failure(int error) const {
    return {error == ENOENT ? Code::kNotFound : Code::kInvalidArgument,
            "cannot read " + path_ + ": " + std::generic_category().message(error)};
  }
  void Close() {
    if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
    ended_ = true;
  }

  std::string path_;
  int descriptor_ = -1;
  bool ended_ = false;
};

}  // namespace

Upload Upload::FromFile(const std::string& path) {
  return {path == "-" ? "stdin" : path, [file = std::make_shared<FileReader>(path)](
                                            std::span<char> buffer) { return file->Read(buffer); }};
}

Upload Upload::FromBytes(std::string name, std::string bytes) {
  return {std::move(name),
          [bytes = std::move(bytes), offset = size_t{0}](std::span<char> buffer) mutable {
            const size_t count = bytes.copy(buffer.data(), buffer.size(), offset);
            offset += count;
            return Result<size_t>{{}, count};
          }};
}

}  // namespace weft::client
