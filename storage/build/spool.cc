#include "storage/build/spool.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>

#include "storage/encoding/bytes.h"

namespace weft {
namespace {

constexpr size_t kSpoolBufferBytes = size_t{256} << 10;

}  // namespace

Spool::~Spool() {
  if (file_ >= 0) close(file_);
}

Status Spool::Append(std::string_view bytes) {
  if (buffer_.size() + bytes.size() > kSpoolBufferBytes) {
    WEFT_TRY(Write(buffer_));
    buffer_.clear();
    if (bytes.size() > kSpoolBufferBytes) return Write(bytes);
  }
  buffer_ += bytes;
  return {};
}

Status Spool::AppendFrame(std::string_view bytes) {
  PutVarint(bytes.size(), buffer_);
  return Append(bytes);
}

Status Spool::Write(std::string_view bytes) {
  if (file_ < 0) {
    std::string name = directory_ / "scratch-XXXXXX";
    file_ = mkostemp(name.data(), O_CLOEXEC);
    if (file_ < 0 || unlink(name.c_str()) != 0)
      return Status::FromErrno("cannot make a scratch file", errno);
  }
  while (!bytes.empty()) {
    const ssize_t written = write(file_, bytes.data(), bytes.size());
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) return Status::FromErrno("cannot write a scratch file", errno);
    bytes.remove_prefix(static_cast<size_t>(written));
    flushed_ += static_cast<uint64_t>(written);
  }
  return {};
}

Status Spool::Read(uint64_t offset, size_t size, char* out) const {
  while (size > 0 && offset < flushed_) {
    const ssize_t got =
        pread(file_, out, std::min(size, flushed_ - offset), static_cast<off_t>(offset));
    if (got < 0 && errno == EINTR) continue;
    if (got <= 0) return Status::FromErrno("cannot read a scratch file", got < 0 ? errno : EIO);
    out += got;
    offset += static_cast<uint64_t>(got);
    size -= static_cast<size_t>(got);
  }
  if (size > 0) buffer_.copy(out, size, offset - flushed_);
  return {};
}

Result<std::string_view> SpoolReader::Read(uint64_t offset, size_t size) {
  constexpr size_t kLeastBytes = 256;
  constexpr size_t kMostAhead = size_t{128} << 10;
  const uint64_t window_end = window_offset_ + window_size_;
  if (offset < window_offset_ || offset + size > window_end) {
    const bool sequential = offset >= window_offset_ && offset <= window_end + window_size_;
    const size_t ahead = sequential ? std::min(4 * window_size_, kMostAhead) : 0;
    const size_t wanted = std::min(std::max({size, ahead, kLeastBytes}), spool_->size() - offset);
    if (window_.size() < wanted) window_.resize(wanted);
    window_size_ = 0;
    WEFT_TRY(spool_->Read(offset, wanted, window_.data()));
    window_offset_ = offset;
    window_size_ = wanted;
  }
  return std::string_view(window_.data() + (offset - window_offset_), size);
}

Result<std::string_view> SpoolReader::ReadFrame(uint64_t& offset) {
  WEFT_ASSIGN(const std::string_view header,
              Read(offset, std::min(kMaxVarintBytes, spool_->size() - offset)));
  ByteReader reader(header);
  const uint64_t size = reader.Varint();
  const uint64_t begin = offset + header.size() - reader.remaining();
  if (!reader.ok() || size > spool_->size() - begin)
    return Status::IoError("a scratch file is damaged");
  offset = begin + size;
  return Read(begin, size);
}

}  // namespace weft
