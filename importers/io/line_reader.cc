#include "importers/io/line_reader.h"

#include <algorithm>
#include <cstring>

#include "importers/io/text_encoding.h"

namespace weft {
namespace {

constexpr size_t kWholeLineBytes = size_t{64} << 10;
constexpr size_t kAnyLength = std::string_view::npos - 1;

size_t FindByte(std::string_view block, size_t from, char byte) {
  const void* found = std::memchr(block.data() + from, byte, block.size() - from);
  return found == nullptr ? block.size() : static_cast<const char*>(found) - block.data();
}

}  // namespace

LineReader::LineReader(ByteSource& text, Diagnostics& diagnostics, const Limits& limits)
    : text_(text), diagnostics_(diagnostics), line_bytes_(limits.line_bytes) {}

Result<bool> LineReader::Next(std::string_view& line) {
  Part part;
  const size_t limit = std::min<uint64_t>(line_bytes_.value, kAnyLength);
  WEFT_ASSIGN(const bool found, Read(limit, part));
  if (part.text.size() > limit) {
    return line_bytes_.Exceeded().WithContext(diagnostics_.Describe(diagnostics_.here()));
  }
  line = part.text;
  return found;
}

Result<bool> LineReader::NextPart(Part& part) {
  return Read(within_line_ ? 0 : kWholeLineBytes + kUtf8ByteOrderMark.size(), part);
}

Result<bool> LineReader::Read(size_t enough, Part& part) {
  const bool starts_line = !within_line_;
  joined_.clear();
  part = {};
  while (true) {
    if (position_ == block_.size()) [[unlikely]] {
      WEFT_ASSIGN(const bool more, Fill());
      if (!more && starts_line && joined_.empty()) return false;
      if (!more) break;
    }
    const size_t end = FindLineEnd();
    std::string_view piece(block_.data() + position_, end - position_);
    if (joined_.empty() && (end < block_.size() || piece.size() > enough)) {
      part.text = piece;
    } else {
      piece = piece.substr(0, enough + 1 - joined_.size());
      part.text = joined_.append(piece);
    }
    position_ += piece.size();
    if (position_ == end && end < block_.size()) {
      SkipLineEnd();
      break;
    }
    if (part.text.size() > enough) {
      part.last = false;
      break;
    }
  }
  if (starts_line) {
    ++line_number_;
    // Joining files leaves their marks at the starts of lines.
    if (part.text.starts_with(kUtf8ByteOrderMark)) {
      part.text.remove_prefix(kUtf8ByteOrderMark.size());
    }
  }
  diagnostics_.set_line(line_number_);
  within_line_ = !part.last;
  return true;
}

Result<bool> LineReader::Fill() {
  while (position_ == block_.size()) {
    WEFT_ASSIGN(block_, text_.Next());
    position_ = 0;
    if (block_.empty()) return false;
    if (after_cr_ && block_.front() == '\n') ++position_;
    after_cr_ = false;
  }
  next_lf_ = FindByte(block_, position_, '\n');
  next_cr_ = FindByte(block_, position_, '\r');
  return true;
}

size_t LineReader::FindLineEnd() {
  if (next_lf_ < position_) next_lf_ = FindByte(block_, position_, '\n');
  if (next_cr_ < position_) next_cr_ = FindByte(block_, position_, '\r');
  return std::min(next_lf_, next_cr_);
}

void LineReader::SkipLineEnd() {
  if (block_[position_++] == '\n') return;
  if (position_ == block_.size()) {
    after_cr_ = true;
  } else if (block_[position_] == '\n') {
    ++position_;
  }
}

}  // namespace weft
