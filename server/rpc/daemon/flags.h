// The settings of weftd, from its command line, its configuration file and the environment.
#pragma once

#include <cstdint>
#include <string>
#include <variant>

#include "server/rpc/daemon/log.h"
#include "server/rpc/service_options.h"
#include "storage/read/store.h"
#include "storage/remote/options.h"

namespace weft::rpc {

struct Flags {
  std::string db;
  RemoteOptions remote;  // In use if it has a URL.
  uint64_t cache_bytes = ReadCache::kDefaultBytes;
  uint64_t open_graphs = 128;
  std::string listen = "127.0.0.1:7411";
  uint64_t shutdown_seconds = 20;
  LogOptions log;
  std::string metrics_listen;  // Empty for no metrics.

  // File names.
  std::string tls_cert;
  std::string tls_key;
  std::string tls_client_ca;
  std::string tokens;
  bool insecure = false;

  Limits limits;
  ServerLimits server_limits;
};

// The settings; or, after printing help or a mistake, the exit code.
std::variant<Flags, int> ParseFlags(int argc, char** argv);

}  // namespace weft::rpc
