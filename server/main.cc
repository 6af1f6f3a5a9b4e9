// weftd: serves the graphs of a store over gRPC.
#include <fmt/core.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <sys/resource.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <sstream>
#include <string>
#include <utility>

#include "server/rpc/daemon/flags.h"
#include "server/rpc/daemon/log.h"
#include "server/rpc/daemon/metrics.h"
#include "server/rpc/server.h"
#include "storage/catalog/catalog.h"
#include "storage/remote/remote_catalog.h"

namespace weft::rpc {
namespace {

Result<std::string> ReadSetting(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file.is_open()) return Status::FromErrno("cannot read " + path, errno);
  std::ostringstream text;
  if (!(text << file.rdbuf())) return Status::InvalidInput(path + ": empty, or not a file");
  return text.str();
}

Result<Listener> ListenerOf(const Flags& flags) {
  Listener listener{.address = flags.listen};
  if (flags.tls_cert.empty()) return listener;
  ServerTls& tls = listener.tls.emplace();
  WEFT_ASSIGN(tls.certificate, ReadSetting(flags.tls_cert));
  WEFT_ASSIGN(tls.key, ReadSetting(flags.tls_key));
  if (flags.tls_client_ca.empty()) return listener;
  WEFT_ASSIGN(tls.client_authorities, ReadSetting(flags.tls_client_ca));
  return listener;
}

Result<ServiceOptions> ServiceOptionsOf(const Flags& flags) {
  ServiceOptions options{
      .limits = flags.limits, .server_limits = flags.server_limits, .on_call = LogCall};
  if (flags.tokens.empty()) return options;
  WEFT_ASSIGN(const std::string text, ReadSetting(flags.tokens));
  WEFT_ASSIGN(options.tokens, Tokens::Parse(text, flags.tokens));
  return options;
}

Result<std::unique_ptr<Catalog>> OpenCatalog(const Flags& flags, std::shared_ptr<ReadCache> cache) {
  if (flags.remote.s3.url.empty())
    return OpenLocalCatalog({flags.db, std::move(cache), flags.open_graphs});
  WEFT_ASSIGN(
      std::unique_ptr<Catalog> remote,
      OpenRemoteCatalog({flags.remote, flags.db, std::move(cache), flags.open_graphs, LogWarning}));
  return remote;
}

// Gives null if they are off. Otherwise `options` counts each call in them.
Result<std::unique_ptr<Metrics>> StartMetrics(const Flags& flags, MetricSources sources,
                                              ServiceOptions& options) {
  if (flags.metrics_listen.empty()) return nullptr;
  WEFT_ASSIGN(std::unique_ptr<Metrics> metrics, Metrics::Start(flags.metrics_listen, sources));
  options.on_call = [&counts = *metrics](const CallRecord& call) {
    counts.Count(call);
    LogCall(call);
  };
  LogInfo(fmt::format("metrics at http://{}/metrics", metrics->address()));
  return metrics;
}

// Every connection and every open graph takes descriptors, and the usual soft limit is 1024.
void AllowAllDescriptors() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

// Call it before any thread starts, so that all of them leave these signals to sigtimedwait.
sigset_t BlockStopSignals() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

Status Serve(const Flags& flags) {
  const sigset_t stop_signals = BlockStopSignals();
  AllowAllDescriptors();
  StartLog(flags.log);
  WEFT_ASSIGN(const Listener listener, ListenerOf(flags));
  WEFT_ASSIGN(ServiceOptions options, ServiceOptionsOf(flags));
  const auto cache = std::make_shared<ReadCache>(flags.cache_bytes);
  WEFT_ASSIGN(const std::unique_ptr<Catalog> catalog, OpenCatalog(flags, cache));
  auto* const remote = dynamic_cast<RemoteCatalog*>(catalog.get());
  WEFT_ASSIGN(const auto metrics, StartMetrics(flags, {cache.get(), remote}, options));
  catalog->Tidy();

  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  WEFT_ASSIGN(const auto server, Server::Start(*catalog, std::move(options), listener));
  LogInfo(
      fmt::format("serving {} on {}", remote ? flags.remote.s3.url : flags.db, server->address()));
  std::printf("listening on %s\n", server->address().c_str());
  std::fflush(stdout);

  const timespec tidy_interval{.tv_sec = 5};
  while (sigtimedwait(&stop_signals, nullptr, &tidy_interval) < 0) catalog->Tidy();
  LogInfo("shutting down");
  const std::chrono::seconds patience(flags.shutdown_seconds);
  if (remote != nullptr) remote->DisconnectAfter(patience);
  server->Shutdown(patience);
  return {};
}

}  // namespace
}  // namespace weft::rpc

int main(int argc, char** argv) {
  const auto flags = weft::rpc::ParseFlags(argc, argv);
  if (const int* exit_code = std::get_if<int>(&flags)) return *exit_code;
  const weft::Status served = weft::rpc::Serve(std::get<weft::rpc::Flags>(flags));
  if (!served.ok()) fmt::print(stderr, "weftd: {}\n", served.message());
  return served.ok() ? 0 : 1;
}
