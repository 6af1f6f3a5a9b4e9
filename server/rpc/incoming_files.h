// The files of an upload, as they arrive.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "importers/io/byte_source.h"
#include "server/rpc/call.h"
#include "weft/v1/transfer.pb.h"

namespace weft::rpc {

// Receives and checks the messages after the header on a thread of its own, a few ahead of the
// importer. As a ByteSource, it gives the current file.
class IncomingFiles final : public ByteSource {
 public:
  explicit IncomingFiles(Call& call);
  // Waits for a read in progress.
  ~IncomingFiles() override;

  // Skips the rest of the current file and gives the next one's name. Gives nothing only after a
  // commit whose size and checksum are right.
  Result<std::optional<std::string>> NextFile();
  Result<std::string_view> Next() override;

  // The error that NextFile or Next has returned: one of the upload, not of what is in a file.
  const Status& failure() const { return failure_; }
  // Turns true if the client goes away after its commit.
  const std::atomic<bool>& abandoned() const { return abandoned_; }

 private:
  void Receive();
  Status ReceiveUntilCommit();
  Status Check(const v1::ImportRequest& message);
  Status Take();

  Call& call_;
  // The receiving thread's.
  uint64_t bytes_ = 0;
  uint32_t crc_ = 0;
  bool has_file_ = false;
  // The importer's.
  v1::ImportRequest current_;
  bool in_file_ = false;
  Status failure_;
  // Shared.
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<v1::ImportRequest> queue_;
  Status receive_error_;
  bool stopping_ = false;
  std::atomic<bool> abandoned_ = false;

  std::thread receiver_;
};

}  // namespace weft::rpc
