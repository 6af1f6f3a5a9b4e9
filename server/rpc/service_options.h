// The settings of the service, wherever it runs.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "server/rpc/tokens.h"
#include "storage/model/limits.h"

namespace weft::rpc {

// Bounds on what all clients together may hold of a server.
struct ServerLimits {
  Limit imports{"--max-imports", "imports and validations at once", 8};
  Limit queries{"--max-queries", "queries and exports at once", 256};
  Limit idle_seconds{"--max-idle-seconds", "seconds that a stream waits for its client", 600};
  Limit request_bytes{"--max-request-bytes", "bytes in one request", uint64_t{256} << 20};

  std::array<Limit*, 4> All() { return {&imports, &queries, &idle_seconds, &request_bytes}; }
};

// What happened in one call.
struct CallRecord {
  std::string_view method;
  std::string_view graph;  // As the client gave it, so any text.
  std::string_view peer;
  std::string_view user;
  std::string_view code;  // gRPC's name for it, such as "OK".
  std::string_view message;
  bool server_fault = false;
  std::chrono::duration<double, std::milli> elapsed;
  uint64_t bytes_in = 0;
  uint64_t bytes_out = 0;
};

struct ServiceOptions {
  Limits limits;
  ServerLimits server_limits;
  // Without tokens, anyone who can connect may do anything.
  std::optional<Tokens> tokens;
  // Called as each call ends, from many threads. May be empty.
  std::function<void(const CallRecord&)> on_call;
};

}  // namespace weft::rpc
