#include "importers/io/peekable_source.h"

#include <utility>

namespace weft {

Result<std::string_view> PeekableSource::Peek(size_t size) {
  while (head_.size() < size) {
    if (rest_of_block_.empty()) {
      WEFT_ASSIGN(rest_of_block_, source_.Next());
      if (rest_of_block_.empty()) break;
    }
    const std::string_view taken = rest_of_block_.substr(0, size - head_.size());
    head_ += taken;
    rest_of_block_.remove_prefix(taken.size());
  }
  return std::string_view(head_).substr(0, size);
}

Result<std::string_view> PeekableSource::Next() {
  if (!std::exchange(head_read_, true) && !head_.empty()) return std::string_view(head_);
  if (!rest_of_block_.empty()) return std::exchange(rest_of_block_, {});
  return source_.Next();
}

}  // namespace weft
