#include "client/src/attempt.h"

#include <grpcpp/impl/codegen/proto_utils.h>
#include <grpcpp/impl/rpc_method.h>
#include <grpcpp/support/sync_stream.h>
#include <libdeflate.h>

#include <memory>
#include <optional>
#include <utility>

namespace weft::client {
namespace {

using grpc::internal::RpcMethod;
using Message = Connection::Message;

uint32_t ChecksumOf(const grpc::ByteBuffer& bytes) {
  std::vector<grpc::Slice> slices;
  bytes.Dump(&slices);
  uint32_t crc = 0;
  for (const grpc::Slice& slice : slices) crc = libdeflate_crc32(crc, slice.begin(), slice.size());
  return crc;
}

// What ends the call at this message, if anything does.
std::optional<Status> Deliver(grpc::ByteBuffer& bytes, Message& response,
                              const std::function<Connection::Flow()>& on_message) {
  if (!grpc::SerializationTraits<Message>::Deserialize(&bytes, &response).ok())
    return Status{Code::kInternal, "the server sent a malformed " + response.GetTypeName()};
  const Connection::Flow flow = on_message();
  if (flow == Connection::Flow::kMore) return std::nullopt;
  if (flow == Connection::Flow::kLast) return Status();
  return Status{Code::kCancelled, "the caller stopped reading"};
}

}  // namespace

void Cancellation::Cancel() {
  const std::lock_guard lock(mutex_);
  cancelled_ = true;
  for (const std::function<void()>& listener : listeners_) listener();
}

Status CheckCaller(const CallOptions& options) {
  if (options.cancellation != nullptr && options.cancellation->cancelled())
    return {Code::kCancelled, "the call was cancelled"};
  if (options.deadline && *options.deadline <= std::chrono::system_clock::now())
    return {Code::kDeadlineExceeded, "the call's deadline has passed"};
  return {};
}

Attempt::Attempt(grpc::Channel& channel, std::string path, const std::string& token,
                 const CallOptions& options)
    : channel_(channel), path_(std::move(path)), options_(options) {
  if (!token.empty()) context_.AddMetadata("authorization", "Bearer " + token);
  if (options.deadline) context_.set_deadline(*options.deadline);
  Cancellation* cancellation = options.cancellation;
  if (cancellation == nullptr) return;
  const std::lock_guard lock(cancellation->mutex_);
  if (cancellation->cancelled()) context_.TryCancel();
  cancellation->listeners_.emplace_front([this] { context_.TryCancel(); });
  listener_ = cancellation->listeners_.begin();
}

Attempt::~Attempt() {
  if (options_.cancellation == nullptr) return;
  const std::lock_guard lock(options_.cancellation->mutex_);
  options_.cancellation->listeners_.erase(listener_);
}

Status Attempt::Fetch(const Message& request, Message& response,
                      const std::function<Connection::Flow()>& on_message, Delivered& delivered) {
  const std::unique_ptr<grpc::ClientReader<grpc::ByteBuffer>> stream(
      grpc::internal::ClientReaderFactory<grpc::ByteBuffer>::Create(
          &channel_, RpcMethod(path_.c_str(), RpcMethod::SERVER_STREAMING), &context_, request));
  std::optional<Status> outcome;
  grpc::ByteBuffer bytes;
  for (size_t index = 0; !outcome && stream->Read(&bytes); ++index) {
    const uint32_t checksum = ChecksumOf(bytes);
    if (index == delivered.size()) {
      delivered.push_back(checksum);
      outcome = Deliver(bytes, response, on_message);
    } else if (checksum != delivered[index]) {
      outcome = {Code::kAborted,
                 "the connection broke, and the answer has changed since; start again"};
    }
  }
  if (outcome && !outcome->ok()) context_.TryCancel();
  const grpc::Status status = stream->Finish();
  return outcome ? *outcome : Explain(status);
}

Status Attempt::Submit(const std::function<Status(const Connection::Sender&)>& produce,
                       Message& response) {
  const std::unique_ptr<grpc::ClientReaderWriter<Message, Message>> stream(
      grpc::internal::ClientReaderWriterFactory<Message, Message>::Create(
          &channel_, RpcMethod(path_.c_str(), RpcMethod::BIDI_STREAMING), &context_));
  const Status produced = produce([&](const Message& message) { return stream->Write(message); });
  if (!produced.ok()) {
    context_.TryCancel();
    stream->Finish();
    return produced;
  }
  stream->WritesDone();
  const bool answered = stream->Read(&response);
  const grpc::Status status = stream->Finish();
  return answered ? Status() : Explain(status);
}

// For a call that ended without its last message.
Status Attempt::Explain(const grpc::Status& status) const {
  if (status.ok()) return {Code::kInternal, "the server's answer is incomplete"};
  if (Status caller = CheckCaller(options_); !caller.ok()) return caller;
  const std::string& message = status.error_message();
  if (status.error_code() == grpc::CANCELLED) {
    return {Code::kUnavailable,
            "the server broke off the call: it is stopping, or it waited for this client for "
            "longer than its --max-idle-seconds"};
  }
  if (status.error_code() == grpc::UNIMPLEMENTED)
    return {Code::kUnimplemented, "the server has no call " + path_ + "; it may be too old"};
  const bool too_large = message.starts_with("Received message larger than max");
  return {static_cast<Code>(status.error_code()),
          too_large ? message + "; raise the server's limit with --max-request-bytes" : message};
}

}  // namespace weft::client
