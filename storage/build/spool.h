// Scratch space for what an import must not hold in memory.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "storage/model/status.h"

namespace weft {

// An append-only run of bytes. Once it outgrows its buffer it moves to an unlinked file, which
// leaves nothing behind even after a crash. Reading is thread-safe while nothing is appended.
class Spool {
 public:
  explicit Spool(std::filesystem::path directory) : directory_(std::move(directory)) {}
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool();

  uint64_t size() const { return flushed_ + buffer_.size(); }

  Status Append(std::string_view bytes);
  // A frame is its size, then its bytes.
  Status AppendFrame(std::string_view bytes);
  // Requires offset + size <= size().
  Status Read(uint64_t offset, size_t size, char* out) const;

 private:
  Status Write(std::string_view bytes);

  std::filesystem::path directory_;
  int file_ = -1;
  uint64_t flushed_ = 0;
  std::string buffer_;
};

// Reads a Spool anywhere, and reads ahead more the longer access stays sequential. Views are valid
// until the next call.
class SpoolReader {
 public:
  explicit SpoolReader(const Spool& spool) : spool_(&spool) {}

  Result<std::string_view> Read(uint64_t offset, size_t size);
  // Reads the frame at `offset`, and moves `offset` past it.
  Result<std::string_view> ReadFrame(uint64_t& offset);

 private:
  const Spool* spool_;
  uint64_t window_offset_ = 0;
  size_t window_size_ = 0;
  std::string window_;
};

}  // namespace weft
