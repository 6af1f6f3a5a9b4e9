#include "weft/client.h"

#include <libdeflate.h>

#include <algorithm>
#include <utility>

#include "client/src/connection.h"
#include "client/src/download.h"
#include "weft/address.h"

namespace weft::client {
namespace {

Status CheckOptions(const ConnectOptions& options) {
  const auto invalid = [](const std::string& why) { return Status{Code::kInvalidArgument, why}; };
  if (options.addresses.empty()) return invalid("no server address was given");
  if (!std::ranges::all_of(options.token, [](char byte) { return byte > ' ' && byte <= '~'; }))
    return invalid("a token is one word of ASCII characters");
  if (options.tls && options.tls->certificate.empty() != options.tls->key.empty())
    return invalid("a client certificate and its key go together");
  const bool token_exposed = !options.token.empty() && !options.tls && !options.insecure;
  for (const std::string& address : options.addresses) {
    if (!IsAddress(address)) return invalid("\"" + address + "\" is not HOST:PORT or unix:PATH");
    if (token_exposed && !IsOnThisMachine(address)) {
      return invalid("the token would travel to " + address +
                     " unencrypted: use --tls, or accept the risk with --insecure");
    }
  }
  return {};
}

// Shortens `chunk` only at the end of the file.
Status FillChunk(const Upload& file, std::string& chunk) {
  for (size_t filled = 0; filled < chunk.size();) {
    const Result<size_t> count = file.read(std::span(chunk).subspan(filled));
    if (!count.ok()) return count.status;
    if (*count == 0) chunk.resize(filled);
    filled += *count;
  }
  return {};
}

// If the server stops listening, this just ends: its answer says why.
Status SendUpload(const v1::ImportHeader& header, std::span<const Upload> files,
                  const Connection::Sender& send) {
  constexpr size_t kChunkBytes = size_t{256} << 10;
  v1::ImportRequest message;
  *message.mutable_header() = header;
  if (!send(message)) return {};
  v1::ImportCommit commit;
  for (const Upload& file : files) {
    message.mutable_file()->set_name(file.name);
    if (!send(message)) return {};
    std::string& chunk = *message.mutable_chunk();
    for (chunk.resize(kChunkBytes); chunk.size() == kChunkBytes;) {
      if (Status filled = FillChunk(file, chunk); !filled.ok()) return filled;
      commit.set_bytes(commit.bytes() + chunk.size());
      commit.set_crc32(libdeflate_crc32(commit.crc32(), chunk.data(), chunk.size()));
      if (!send(message)) return {};
    }
  }
  *message.mutable_commit() = commit;
  send(message);
  return {};
}

template <typename Response>
Result<Response> UploadTo(const Connection& connection, const char* method,
                          const v1::ImportHeader& header, std::span<const Upload> files,
                          const CallOptions& options) {
  Result<Response> result;
  const auto produce = [&](const Connection::Sender& send) {
    return SendUpload(header, files, send);
  };
  result.status = connection.Submit(method, produce, result.value, options);
  return result;
}

}  // namespace

Client::Client() : Client(std::make_shared<Connection>(ConnectOptions())) {}

Client::Client(std::shared_ptr<const Connection> connection) : connection_(std::move(connection)) {}

Result<Client> Client::Connect(const ConnectOptions& options) {
  const Status checked = CheckOptions(options);
  return {checked, checked.ok() ? Client(std::make_shared<Connection>(options)) : Client()};
}

Client Client::FromChannel(std::shared_ptr<grpc::Channel> channel) {
  return Client(std::make_shared<Connection>(std::move(channel)));
}

Answer Client::Import(const v1::ImportHeader& header, std::span<const Upload> files,
                      const CallOptions& options) const {
  const auto result = UploadTo<v1::ImportResponse>(*connection_, "Import", header, files, options);
  return {result.status, result->summary()};
}

Result<v1::ValidateResponse> Client::Validate(const v1::ImportOptions& import_options,
                                              std::span<const Upload> files,
                                              const CallOptions& options) const {
  v1::ImportHeader header;
  *header.mutable_options() = import_options;
  return UploadTo<v1::ValidateResponse>(*connection_, "Validate", header, files, options);
}

Answer Client::Export(const v1::ExportRequest& request, const OnRow<v1::ExportPart>& on_part,
                      const CallOptions& options) const {
  return ReadRows<v1::ExportResponse>(*connection_, "Export", request, on_part, options);
}

Answer Client::List(const v1::ListRequest& request, const OnRow<v1::ListRow>& on_row,
                    const CallOptions& options) const {
  return ReadRows<v1::ListResponse>(*connection_, "List", request, on_row, options);
}

Status Client::Drop(const std::string& graph, const CallOptions& options) const {
  v1::DropRequest request;
  request.set_graph(graph);
  const auto produce = [&request](const Connection::Sender& send) {
    send(request);
    return Status();
  };
  v1::DropResponse response;
  return connection_->Submit("Drop", produce, response, options);
}

Answer Client::Verify(const std::string& graph, const CallOptions& options) const {
  v1::VerifyRequest request;
  request.set_graph(graph);
  v1::VerifyResponse response;
  const auto only_message = [] { return Connection::Flow::kLast; };
  const Status status = connection_->Fetch("Verify", request, response, only_message, options);
  return {status, response.summary()};
}

}  // namespace weft::client
