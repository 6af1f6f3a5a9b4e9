#include "server/rpc/daemon/log.h"

#include <fmt/core.h>
#include <google/protobuf/stubs/logging.h>
#include <grpc/support/log.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>

#include "storage/model/json_text.h"
#include "storage/model/text.h"

namespace weft::rpc {
namespace {

bool log_as_json = false;

// Fields as `key=value` pairs, or as the members of a JSON object.
class LogLine {
 public:
  // Leaves empty text out.
  LogLine& Text(std::string_view key, std::string_view text) {
    constexpr size_t kMaxBytes = 2000;
    if (text.empty()) return *this;
    Begin(key);
    if (log_as_json || text.find_first_of(" \"=") != std::string_view::npos) {
      AppendJsonString(text.substr(0, kMaxBytes), line_);
    } else {
      line_ += Excerpt(text, kMaxBytes);
    }
    return *this;
  }
  LogLine& Number(std::string_view key, const std::string& digits) {
    Begin(key);
    line_ += digits;
    return *this;
  }
  void Log(spdlog::level::level_enum level) const {
    spdlog::default_logger_raw()->log(level, spdlog::string_view_t(line_));
  }

 private:
  void Begin(std::string_view key) {
    line_.append(log_as_json ? ",\"" : " ").append(key).append(log_as_json ? "\":" : "=");
  }

  std::string line_;
};

}  // namespace

void StartLog(const LogOptions& options) {
  log_as_json = options.json;
  spdlog::set_default_logger(spdlog::stderr_logger_mt("weftd"));
  spdlog::set_level(spdlog::level::from_str(options.level));
  spdlog::set_pattern(
      options.json ? R"({"time":"%Y-%m-%dT%T.%eZ","level":"%l"%v})" : "%Y-%m-%dT%T.%eZ %l%v",
      spdlog::pattern_time_type::utc);
  gpr_set_log_function([](gpr_log_func_args* entry) { LogWarning(entry->message); });
  google::protobuf::SetLogHandler([](google::protobuf::LogLevel, const char*, int,
                                     const std::string& message) { LogWarning(message); });
}

void LogInfo(std::string_view message) {
  LogLine().Text("message", message).Log(spdlog::level::info);
}

void LogWarning(std::string_view message) {
  LogLine().Text("message", message).Log(spdlog::level::warn);
}

void LogCall(const CallRecord& call) {
  const auto failure = call.server_fault ? spdlog::level::err : spdlog::level::warn;
  const auto level = call.code == "OK" ? spdlog::level::info : failure;
  if (!spdlog::should_log(level)) return;
  LogLine()
      .Text("method", call.method)
      .Text("graph", call.graph)
      .Text("code", call.code)
      .Number("ms", fmt::format("{:.2f}", call.elapsed.count()))
      .Number("bytes_in", std::to_string(call.bytes_in))
      .Number("bytes_out", std::to_string(call.bytes_out))
      .Text("peer", call.peer)
      .Text("user", call.user)
      .Text("message", call.message)
      .Log(level);
}

}  // namespace weft::rpc
