#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "server/rpc/call.h"

namespace weft::rpc {

// A message is sent once it holds this much. Where messages end must depend on the answer alone,
// never on time: a client resumes a broken stream by skipping the messages that it has.
inline constexpr size_t kBatchBytes = size_t{128} << 10;

// Sends rows in batches, and the summary with the last of them.
template <typename Response>
class RowStream {
 public:
  explicit RowStream(Call& call) : call_(call) {}

  template <typename Row>
  Status Add(const Row& row) {
    constexpr size_t kFramingBytes = 4;
    *batch_.add_rows() = row;
    ++rows_;
    bytes_ += row.ByteSizeLong() + kFramingBytes;
    return bytes_ < kBatchBytes ? Status() : Send();
  }

  // Ends the stream with `summary` if `outcome` is a success. The rows before a failure are sent.
  Status Finish(const Status& outcome, v1::Summary summary) {
    if (!outcome.ok()) {
      if (bytes_ > 0) WEFT_TRY(Send());
      return outcome;
    }
    summary.set_rows(rows_);
    *batch_.mutable_summary() = std::move(summary);
    return call_.WriteLast(batch_);
  }

 private:
  Status Send() {
    const Status sent = call_.Write(batch_);
    batch_.Clear();
    bytes_ = 0;
    return sent;
  }

  Call& call_;
  Response batch_;
  size_t bytes_ = 0;
  uint64_t rows_ = 0;
};

}  // namespace weft::rpc
