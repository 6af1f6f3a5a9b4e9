#include "server/rpc/server.h"

#include <absl/synchronization/mutex.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <utility>

#include "server/rpc/service.h"

namespace weft::rpc {
namespace {

int ClampToInt(uint64_t value) { return static_cast<int>(std::min<uint64_t>(value, INT_MAX)); }

std::shared_ptr<grpc::ServerCredentials> CredentialsOf(const std::optional<ServerTls>& tls) {
  if (!tls) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options(
      tls->client_authorities.empty() ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                                      : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY);
  options.pem_root_certs = tls->client_authorities;
  options.pem_key_cert_pairs.push_back({tls->key, tls->certificate});
  return grpc::SslServerCredentials(options);
}

void ConfigureNetwork(const ServerLimits& limits, grpc::ServerBuilder& builder) {
  constexpr int kPingIntervalMs = 60'000;
  constexpr int kShortestClientPingIntervalMs = 5'000;
  constexpr int kIdleThreads = 16;
  constexpr uint64_t kSpareThreads = 1024;
  // By default a second server could share the port, and get half of the calls.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  // Pings find the clients that vanished without closing their connection.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kPingIntervalMs);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS,
                             kShortestClientPingIntervalMs);
  builder.SetSyncServerOption(grpc::ServerBuilder::MAX_POLLERS, kIdleThreads);
  // Only a backstop: the service refuses calls first, and with a better message.
  grpc::ResourceQuota quota;
  quota.SetMaxThreads(ClampToInt(kSpareThreads + ClampToInt(limits.imports.value) +
                                 ClampToInt(limits.queries.value)));
  builder.SetResourceQuota(quota);
}

}  // namespace

Server::Server() = default;

Result<std::unique_ptr<Server>> Server::Start(Catalog& catalog, ServiceOptions options,
                                              const std::optional<Listener>& listener) {
  constexpr std::string_view kUnix = "unix:";
  // Debian builds Abseil with this costly debugging aid on.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  std::unique_ptr<Server> server(new Server);
  grpc::ServerBuilder builder;
  builder.SetMaxReceiveMessageSize(ClampToInt(options.server_limits.request_bytes.value));
  std::string& address = server->address_;
  int port = 0;
  if (listener) {
    address = listener->address;
    if (address.starts_with(kUnix)) WEFT_TRY(server->LockSocket(address.substr(kUnix.size())));
    ConfigureNetwork(options.server_limits, builder);
    builder.AddListeningPort(address, CredentialsOf(listener->tls), &port);
  }
  server->service_ = std::make_unique<Service>(catalog, std::move(options));
  builder.RegisterService(server->service_.get());
  server->server_ = builder.BuildAndStart();
  if (server->server_ == nullptr) {
    return Status::IoError(fmt::format(
        "cannot listen on {}: it is in use or is no address of this machine{}", address,
        listener && listener->tls ? ", or the TLS certificate and key are not a valid pair" : ""));
  }
  if (listener && !address.starts_with(kUnix))
    address = fmt::format("{}:{}", address.substr(0, address.rfind(':')), port);
  return server;
}

Server::~Server() {
  if (server_ != nullptr) Shutdown(std::chrono::seconds(0));
  if (socket_lock_ >= 0) close(socket_lock_);
}

// gRPC would take a socket over from the server that is using it.
Status Server::LockSocket(const std::string& path) {
  const std::string lock = path + ".lock";
  socket_lock_ = open(lock.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
  if (socket_lock_ < 0) return Status::FromErrno("cannot create " + lock, errno);
  if (flock(socket_lock_, LOCK_EX | LOCK_NB) == 0) return {};
  return Status::AlreadyExists(fmt::format("cannot listen on unix:{}: it is in use", path));
}

std::shared_ptr<grpc::Channel> Server::InProcessChannel() {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return server_->InProcessChannel(arguments);
}

void Server::Shutdown(std::chrono::seconds grace) {
  if (auto* health = server_->GetHealthCheckService()) health->Shutdown();
  server_->Shutdown(std::chrono::system_clock::now() + grace);
}

}  // namespace weft::rpc
