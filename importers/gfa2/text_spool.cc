#include "importers/gfa2/text_spool.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

namespace weft::gfa2 {
namespace {

Result<int> OpenNamelessFile() {
  const char* chosen = std::getenv("TMPDIR");
  const std::string directory = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  std::string path = directory + "/weft-XXXXXX";
  const int file = mkostemp(path.data(), O_CLOEXEC);
  if (file < 0) return Status::FromErrno("cannot create a temporary file in " + directory, errno);
  unlink(path.c_str());
  return file;
}

}  // namespace

TextSpool::~TextSpool() {
  if (file_ >= 0) close(file_);
}

Result<Range> TextSpool::Append(std::string_view text) {
  if (tail_.size() >= memory_bytes_) WEFT_TRY(Spill());
  const uint64_t begin = spilled_ + tail_.size();
  tail_ += text;
  return Range{begin, begin + text.size()};
}

Status TextSpool::Read(Range range, std::string& text) const {
  if (range.begin >= spilled_) {
    text.assign(tail_, range.begin - spilled_, range.size());
    return {};
  }
  text.resize(range.size());
  for (size_t done = 0; done < text.size();) {
    const ssize_t count = pread(file_, text.data() + done, text.size() - done,
                                static_cast<off_t>(range.begin + done));
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0)
      return Status::FromErrno("cannot read a temporary file", count == 0 ? EIO : errno);
    done += static_cast<size_t>(count);
  }
  return {};
}

Status TextSpool::Spill() {
  if (file_ < 0) {
    WEFT_ASSIGN(file_, OpenNamelessFile());
  }
  for (std::string_view rest = tail_; !rest.empty();) {
    const ssize_t count = write(file_, rest.data(), rest.size());
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) return Status::FromErrno("cannot write a temporary file", errno);
    rest.remove_prefix(static_cast<size_t>(count));
  }
  spilled_ += tail_.size();
  tail_.clear();
  return {};
}

}  // namespace weft::gfa2
