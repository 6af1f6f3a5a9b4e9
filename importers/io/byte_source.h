#pragma once

#include <string_view>
#include <utility>

#include "storage/model/status.h"

namespace weft {

// A stream of bytes, handed out in the blocks in which they arrive so that nothing is copied.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  // The next block, valid until the next call. Empty at the end, and from then on.
  virtual Result<std::string_view> Next() = 0;
};

// Bytes that the caller keeps alive, in blocks of at most `block_bytes`.
class MemorySource final : public ByteSource {
 public:
  explicit MemorySource(std::string_view bytes, size_t block_bytes = std::string_view::npos)
      : rest_(bytes), block_bytes_(block_bytes) {}

  Result<std::string_view> Next() override {
    const std::string_view block = rest_.substr(0, block_bytes_);
    rest_.remove_prefix(block.size());
    return block;
  }

 private:
  std::string_view rest_;
  size_t block_bytes_;
};

}  // namespace weft
