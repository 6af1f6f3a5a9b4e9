#pragma once

#include <string>
#include <string_view>

#include "importers/io/byte_source.h"
#include "storage/model/status.h"

namespace weft {

// A source whose start can be examined before it is read.
class PeekableSource final : public ByteSource {
 public:
  explicit PeekableSource(ByteSource& source) : source_(source) {}

  // The first `size` bytes, or all if there are fewer. Call it before Next. The view is valid
  // until the next Peek.
  Result<std::string_view> Peek(size_t size);
  // Drops bytes that Peek returned.
  void Skip(size_t size) { head_.erase(0, size); }

  Result<std::string_view> Next() override;

 private:
  ByteSource& source_;
  std::string head_;
  bool head_read_ = false;
  std::string_view rest_of_block_;
};

}  // namespace weft
