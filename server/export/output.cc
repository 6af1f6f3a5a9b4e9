#include "server/export/output.h"

#include <algorithm>

namespace weft {

Status Output::BeginFile(std::string_view suffix) {
  WEFT_TRY(Flush());
  status_ = destination_.BeginFile(suffix);
  return status_;
}

Status Output::Flush() {
  Send();
  return status_;
}

void Output::PutLong(std::string_view text) {
  while (!text.empty()) {
    char* at = Reserve(1);
    const size_t copied = text.copy(at, buffer_.size() - used_);
    used_ += copied;
    text.remove_prefix(copied);
  }
}

// The buffer starts small, since most exports are, and growing it means clearing it.
void Output::MakeRoom(size_t bytes) {
  constexpr size_t kFirstCapacity = size_t{32} << 10;
  if (used_ + bytes > kBufferBytes) Send();
  capacity_ = std::min(kBufferBytes, std::max({kFirstCapacity, 2 * capacity_, used_ + bytes}));
  buffer_.resize(capacity_);
}

void Output::Send() {
  buffer_.resize(used_);
  if (status_.ok() && used_ > 0) status_ = destination_.Write(buffer_);
  used_ = 0;
}

}  // namespace weft
