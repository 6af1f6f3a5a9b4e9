// The server's log, on standard error. Users' text cannot break or forge a line. Thread-safe.
#pragma once

#include <string>
#include <string_view>

#include "server/rpc/service_options.h"

namespace weft::rpc {

struct LogOptions {
  std::string level = "info";  // Or "warning", "error" or "off".
  bool json = false;           // One object a line.
};

// Also takes over the messages of gRPC and Protobuf. Call it once, before any thread starts.
void StartLog(const LogOptions& options);

void LogInfo(std::string_view message);
void LogWarning(std::string_view message);
// A success is info, a client's mistake a warning, and the server's fault an error.
void LogCall(const CallRecord& call);

}  // namespace weft::rpc
