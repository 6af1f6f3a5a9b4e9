#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "storage/model/handle.h"
#include "storage/model/status.h"

namespace weft::gfa2 {

// Holds the text that cannot be read until all segments are known: in memory while it is small,
// then in a nameless file in the temporary directory.
class TextSpool {
 public:
  explicit TextSpool(size_t memory_bytes = size_t{32} << 20) : memory_bytes_(memory_bytes) {}
  TextSpool(const TextSpool&) = delete;
  TextSpool& operator=(const TextSpool&) = delete;
  ~TextSpool();

  Result<Range> Append(std::string_view text);
  // Replaces `text` with that of one Append.
  Status Read(Range range, std::string& text) const;

 private:
  Status Spill();

  size_t memory_bytes_;
  int file_ = -1;
  uint64_t spilled_ = 0;
  std::string tail_;  // What follows the spilled bytes.
};

}  // namespace weft::gfa2
