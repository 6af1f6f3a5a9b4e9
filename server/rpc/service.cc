#include "server/rpc/service.h"

#include <absl/cleanup/cleanup.h>
#include <absl/status/status.h>
#include <absl/strings/match.h>
#include <fmt/core.h>
#include <grpcpp/impl/codegen/proto_utils.h>
#include <grpcpp/support/method_handler.h>
#include <grpcpp/support/sync_stream.h>

#include <chrono>
#include <exception>
#include <new>
#include <utility>

#include "storage/model/text.h"

namespace weft::rpc {
namespace {

using google::protobuf::MessageLite;

grpc::StatusCode GrpcCodeOf(Code code) {
  switch (code) {
    case Code::kOk:
      return grpc::OK;
    case Code::kInvalidInput:
      return grpc::INVALID_ARGUMENT;
    case Code::kNotFound:
      return grpc::NOT_FOUND;
    case Code::kAlreadyExists:
      return grpc::ALREADY_EXISTS;
    case Code::kOutOfRange:
      return grpc::OUT_OF_RANGE;
    case Code::kUnsupported:
      return grpc::FAILED_PRECONDITION;
    case Code::kLimitExceeded:
      return grpc::RESOURCE_EXHAUSTED;
    case Code::kCancelled:
      return grpc::CANCELLED;
    case Code::kDataLoss:
      return grpc::DATA_LOSS;
    case Code::kIoError:
      break;
  }
  return grpc::INTERNAL;
}

// The message travels in 8 KiB of metadata, where a byte may count three times.
grpc::Status ToGrpc(const Status& status) {
  constexpr size_t kMaxMessageBytes = 2000;
  const std::string_view message = status.message();
  const bool fits = message.size() <= kMaxMessageBytes && IsUtf8(message);
  return {GrpcCodeOf(status.code()),
          fits ? std::string(message) : Excerpt(message, kMaxMessageBytes)};
}

std::string_view BearerToken(const grpc::ServerContext& context) {
  constexpr absl::string_view kScheme = "Bearer ";
  const auto found = context.client_metadata().find("authorization");
  if (found == context.client_metadata().end()) return {};
  const absl::string_view value(found->second.data(), found->second.size());
  if (!absl::StartsWithIgnoreCase(value, kScheme)) return {};
  return {value.data() + kScheme.size(), value.size() - kScheme.size()};
}

}  // namespace

// Requests arrive as bytes and are parsed here, since gRPC would take one that does not parse for
// the end of its stream.
class Service::GrpcCall final : public Call {
 public:
  using Stream = grpc::ServerReaderWriter<MessageLite, grpc::ByteBuffer>;

  GrpcCall(Service& service, grpc::ServerContext& context, Stream& stream)
      : Call(service.catalog_, service.options_.limits),
        service_(service),
        context_(context),
        stream_(stream) {}

  Status Read(MessageLite& message) override {
    grpc::ByteBuffer bytes;
    if (!Watched([&] { return stream_.Read(&bytes); }))
      return Broken() ? Gone()
                      : Status::InvalidInput("the call ended without its request or commit");
    bytes_in_ += bytes.Length();
    if (grpc::SerializationTraits<MessageLite>::Deserialize(&bytes, &message).ok()) return {};
    return Status::InvalidInput(fmt::format(
        "cannot read a {}: it is malformed, or has text that is not UTF-8", message.GetTypeName()));
  }

  Status Write(const MessageLite& message) override { return Send(message, {}); }

  // A last message leaves together with the status, out of the idle watch's sight. So this is kept
  // for answers of one message, where it saves most and the client's window has room.
  Status WriteLast(const MessageLite& message) override {
    grpc::WriteOptions options;
    if (bytes_out_ == 0) options.set_last_message();
    return Send(message, options);
  }

  bool Cancelled() const override { return context_.IsCancelled(); }

  const grpc::ServerContext& context() const { return context_; }
  uint64_t bytes_in() const { return bytes_in_; }
  uint64_t bytes_out() const { return bytes_out_; }

 private:
  Status Send(const MessageLite& message, grpc::WriteOptions options) {
    if (!Watched([&] { return stream_.Write(message, options); })) return Gone();
    bytes_out_ += message.GetCachedSize();
    return {};
  }

  bool Watched(absl::FunctionRef<bool()> transfer) {
    const IdleWatch::Wait wait(service_.idle_watch_, [this] {
      idle_ = true;
      context_.TryCancel();
    });
    return transfer();
  }

  bool Broken() const { return idle_ || Cancelled(); }
  Status Gone() const {
    return idle_ ? service_.options_.server_limits.idle_seconds.Exceeded()
                 : Status::Cancelled("the call was cancelled");
  }

  Service& service_;
  grpc::ServerContext& context_;
  Stream& stream_;
  std::atomic<bool> idle_ = false;
  uint64_t bytes_in_ = 0;
  uint64_t bytes_out_ = 0;
};

Service::Service(Catalog& catalog, ServiceOptions options)
    : catalog_(catalog),
      options_(std::move(options)),
      idle_watch_(options_.server_limits.idle_seconds.value) {
  for (const Method& method : methods_) Register(method);
}

// On the wire a single message is a stream of one, so one kind of handler serves all RPCs. With
// this kind, gRPC takes in no request before its sender has been admitted.
void Service::Register(const Method& method) {
  using Handler = grpc::internal::BidiStreamingHandler<Service, grpc::ByteBuffer, MessageLite>;
  const auto serve = [&method](Service* self, grpc::ServerContext* context,
                               GrpcCall::Stream* stream) {
    GrpcCall call(*self, *context, *stream);
    return self->Serve(method, call);
  };
  const char* path = paths_.emplace_back(fmt::format("/weft.v1.Weft/{}", method.name)).c_str();
  AddMethod(new grpc::internal::RpcServiceMethod(path, grpc::internal::RpcMethod::BIDI_STREAMING,
                                                 new Handler(serve, this)));
}

grpc::Status Service::Serve(const Method& method, GrpcCall& call) {
  const auto start = std::chrono::steady_clock::now();
  std::string user;
  grpc::Status status = Authorize(method, call.context(), user);
  if (status.ok()) status = Run(method, call);
  if (!options_.on_call) return status;
  const grpc::StatusCode code = status.error_code();
  options_.on_call({.method = method.name,
                    .graph = call.graph_name(),
                    .peer = call.context().peer(),
                    .user = user,
                    .code = absl::StatusCodeToString(static_cast<absl::StatusCode>(code)),
                    .message = status.error_message(),
                    .server_fault = code == grpc::INTERNAL || code == grpc::DATA_LOSS,
                    .elapsed = std::chrono::steady_clock::now() - start,
                    .bytes_in = call.bytes_in(),
                    .bytes_out = call.bytes_out()});
  return status;
}

grpc::Status Service::Authorize(const Method& method, const grpc::ServerContext& context,
                                std::string& user) const {
  if (!options_.tokens) return grpc::Status::OK;
  const std::string_view token = BearerToken(context);
  if (token.empty())
    return {grpc::UNAUTHENTICATED, "this server needs a token: set WEFT_TOKEN or --token-file"};
  const User* holder = options_.tokens->Find(token);
  if (holder == nullptr) return {grpc::UNAUTHENTICATED, "this server does not know the token"};
  user = holder->name;
  if (holder->role >= method.role) return grpc::Status::OK;
  return {grpc::PERMISSION_DENIED,
          fmt::format("{} needs a token with the write role", method.name)};
}

grpc::Status Service::Run(const Method& method, GrpcCall& call) {
  const ServerLimits& limits = options_.server_limits;
  std::atomic<uint64_t>& running = method.uploads ? imports_ : queries_;
  const Status admitted = (method.uploads ? limits.imports : limits.queries).Check(++running);
  const absl::Cleanup leave = [&running] { --running; };
  if (!admitted.ok()) return ToGrpc(admitted);
  // gRPC would turn an exception from a library into UNKNOWN, without its text.
  try {
    return ToGrpc(method.handle(call));
  } catch (const std::bad_alloc&) {
    return ToGrpc(Status::LimitExceeded("the server ran out of memory"));
  } catch (const std::exception& error) {
    return ToGrpc(Status::IoError(error.what()).WithContext("internal error"));
  }
}

}  // namespace weft::rpc
