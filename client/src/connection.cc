#include "client/src/connection.h"

#include <absl/synchronization/mutex.h>
#include <arpa/inet.h>
#include <google/protobuf/empty.pb.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <chrono>
#include <random>
#include <thread>
#include <utility>

#include "client/src/attempt.h"

namespace weft::client {
namespace {

using std::chrono::milliseconds;
using std::chrono::steady_clock;
using std::chrono::system_clock;

// How soon a wait notices that the caller has given up.
constexpr milliseconds kWaitSlice(50);

// A literal address needs no resolver, which is slow to start.
std::string TargetOf(const std::string& address) {
  if (address.starts_with("unix:")) return address;
  if (address.starts_with('[')) return "ipv6:" + address;
  in_addr ipv4{};
  const bool literal =
      inet_pton(AF_INET, address.substr(0, address.rfind(':')).c_str(), &ipv4) == 1;
  return (literal ? "ipv4:" : "dns:///") + address;
}

std::shared_ptr<grpc::Channel> OpenChannel(const std::string& address,
                                           const std::optional<TlsOptions>& tls) {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  arguments.SetLoadBalancingPolicyName("round_robin");
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);  // It would apply even to 127.0.0.1.
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 30'000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1'000);
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, 10'000);  // The time allowed to connect.
  arguments.SetInt(GRPC_ARG_DNS_MIN_TIME_BETWEEN_RESOLUTIONS_MS, 1'000);
  if (tls && !tls->server_name.empty()) arguments.SetSslTargetNameOverride(tls->server_name);
  const auto credentials =
      tls ? grpc::SslCredentials({tls->authorities, tls->key, tls->certificate})
          : grpc::InsecureChannelCredentials();
  return grpc::CreateCustomChannel(TargetOf(address), credentials, arguments);
}

// Waits on the channel, since gRPC reconnects promptly only while some thread does.
Status Pause(grpc::Channel& channel, milliseconds pause, const CallOptions& options) {
  Status caller;
  for (const auto end = steady_clock::now() + pause; caller.ok() && steady_clock::now() < end;) {
    const auto slice_end = system_clock::now() + kWaitSlice;
    if (channel.WaitForConnected(slice_end)) std::this_thread::sleep_until(slice_end);
    caller = CheckCaller(options);
  }
  return caller;
}

// Asks for the server's health, since a channel's state may be stale and gives no cause. Any
// answer will do, even a refusal.
Status Reach(grpc::Channel& channel, const CallOptions& options) {
  google::protobuf::Empty message;
  Delivered delivered;
  const auto only_message = [] { return Connection::Flow::kLast; };
  const Status status = Attempt(channel, "/grpc.health.v1.Health/Check", "", options)
                            .Fetch(message, message, only_message, delivered);
  return status.code == Code::kUnavailable ? status : CheckCaller(options);
}

std::string PathOf(const char* method) { return std::string("/weft.v1.Weft/") + method; }

}  // namespace

Connection::Connection(ConnectOptions options) : options_(std::move(options)) {
  // Debian builds Abseil with this costly debugging aid on.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  servers_.reserve(options_.addresses.size());
  for (const std::string& address : options_.addresses)
    servers_.push_back({address, OpenChannel(address, options_.tls)});
  // So that programs that make one call each are spread too.
  if (servers_.size() > 1) turn_ = std::random_device()();
}

Connection::Connection(std::shared_ptr<grpc::Channel> channel)
    : servers_{{"", std::move(channel)}} {}

Status Connection::Fetch(const char* method, const Message& request, Message& response,
                         const std::function<Flow()>& on_message,
                         const CallOptions& options) const {
  Delivered delivered;
  return Retry(turn_++, options, [&](const Server& server, bool& progressed) {
    const size_t before = delivered.size();
    Attempt attempt(*server.channel, PathOf(method), options_.token, options);
    Status status = attempt.Fetch(request, response, on_message, delivered);
    progressed = delivered.size() > before;
    return status;
  });
}

Status Connection::Submit(const char* method, const std::function<Status(const Sender&)>& produce,
                          Message& response, const CallOptions& options) const {
  const Server* chosen = nullptr;
  const Status reached = Retry(0, options, [&](const Server& server, bool& /*progressed*/) {
    chosen = &server;
    return server.address.empty() ? Status() : Reach(*server.channel, options);
  });
  if (!reached.ok()) return reached;
  Status status =
      Attempt(*chosen->channel, PathOf(method), options_.token, options).Submit(produce, response);
  if (status.code == Code::kUnavailable && !chosen->address.empty())
    status.message = "lost the server at " + chosen->address + ": " + status.message;
  return status;
}

Status Connection::Retry(size_t first, const CallOptions& options,
                         const std::function<Status(const Server&, bool&)>& attempt) const {
  constexpr milliseconds kLongestPause(1000);
  if (servers_.empty()) return {Code::kFailedPrecondition, "the client has no server"};
  // gRPC may finish a quick call before it notices that the deadline had passed.
  if (Status caller = CheckCaller(options); !caller.ok()) return caller;
  steady_clock::time_point failing_since;
  milliseconds pause = kWaitSlice;
  for (size_t turn = first, failures = 0;; ++turn) {
    const Server& server = servers_[turn % servers_.size()];
    bool progressed = false;
    Status status = attempt(server, progressed);
    if (status.code != Code::kUnavailable || server.address.empty()) return status;
    if (progressed) failures = 0;
    if (failures == 0) failing_since = steady_clock::now();
    if (++failures % servers_.size() != 0) continue;
    if (std::chrono::duration_cast<milliseconds>(steady_clock::now() - failing_since) >=
        options_.retry_for) {
      std::string addresses;
      for (const Server& tried : servers_)
        addresses += (addresses.empty() ? "" : ",") + tried.address;
      return {Code::kUnavailable, "no server answers at " + addresses +
                                      "; check that weftd runs there, and that both ends agree on "
                                      "TLS (" +
                                      status.message + ")"};
    }
    if (status = Pause(*server.channel, pause, options); !status.ok()) return status;
    pause = std::min(2 * pause, kLongestPause);
  }
}

}  // namespace weft::client
