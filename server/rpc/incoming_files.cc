#include "server/rpc/incoming_files.h"

#include <fmt/core.h>
#include <libdeflate.h>

#include <chrono>
#include <new>
#include <utility>

namespace weft::rpc {

IncomingFiles::IncomingFiles(Call& call) : call_(call), receiver_([this] { Receive(); }) {}

IncomingFiles::~IncomingFiles() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  receiver_.join();
}

Result<std::optional<std::string>> IncomingFiles::NextFile() {
  while (in_file_) WEFT_TRY(Next().status());
  if (current_.part_case() == v1::ImportRequest::PART_NOT_SET) WEFT_TRY(Take());
  if (current_.has_commit()) return std::nullopt;
  in_file_ = true;
  return current_.file().name();
}

Result<std::string_view> IncomingFiles::Next() {
  while (in_file_) {
    WEFT_TRY(Take());
    in_file_ = current_.has_chunk();
    if (!current_.chunk().empty()) return current_.chunk();
  }
  return std::string_view();
}

Status IncomingFiles::Take() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [this] { return !queue_.empty() || !receive_error_.ok(); });
  if (!receive_error_.ok()) return failure_ = receive_error_;
  current_ = std::move(queue_.front());
  queue_.pop_front();
  changed_.notify_all();
  return {};
}

void IncomingFiles::Receive() {
  Status received;
  try {
    received = ReceiveUntilCommit();
  } catch (const std::bad_alloc&) {
    received = Status::LimitExceeded("the server ran out of memory");
  }
  std::unique_lock lock(mutex_);
  receive_error_ = received;
  changed_.notify_all();
  constexpr std::chrono::milliseconds kWatchInterval(50);
  while (!changed_.wait_for(lock, kWatchInterval, [this] { return stopping_; }))
    abandoned_ = call_.Cancelled();
}

Status IncomingFiles::ReceiveUntilCommit() {
  constexpr size_t kMessagesAhead = 4;
  for (bool committed = false; !committed;) {
    v1::ImportRequest message;
    WEFT_TRY(call_.Read(message));
    WEFT_TRY(Check(message));
    committed = message.has_commit();
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return stopping_ || queue_.size() < kMessagesAhead; });
    if (stopping_) break;
    queue_.push_back(std::move(message));
    changed_.notify_all();
  }
  return {};
}

Status IncomingFiles::Check(const v1::ImportRequest& message) {
  if (message.has_file()) {
    has_file_ = true;
    return {};
  }
  if (!has_file_ || !(message.has_chunk() || message.has_commit())) {
    return Status::InvalidInput(
        "an upload is one header, then at least one file with its chunks, then a commit");
  }
  if (message.has_chunk()) {
    bytes_ += message.chunk().size();
    crc_ = libdeflate_crc32(crc_, message.chunk().data(), message.chunk().size());
    return call_.limits().upload_bytes.Check(bytes_);
  }
  const v1::ImportCommit& commit = message.commit();
  if (commit.bytes() == bytes_ && commit.crc32() == crc_) return {};
  return Status::DataLoss(
      fmt::format("the upload was damaged: {} bytes with CRC-32 {:08x} were sent, but {} with "
                  "{:08x} arrived",
                  commit.bytes(), commit.crc32(), bytes_, crc_));
}

}  // namespace weft::rpc
