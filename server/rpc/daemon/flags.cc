#include "server/rpc/daemon/flags.h"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cstdlib>
#include <utility>

#include "storage/model/flag_text.h"
#include "weft/address.h"

namespace weft::rpc {
namespace {

CLI::Option* AddQuantity(CLI::App& app, const std::string& flag, uint64_t& value,
                         const std::string& help, uint64_t max = UINT64_MAX) {
  const auto set = [flag, &value, max](const std::string& text) {
    const Result<uint64_t> parsed = ParseQuantity(text, max);
    if (!parsed.ok()) throw CLI::ValidationError(flag, std::string(parsed.status().message()));
    value = *parsed;
  };
  return app.add_option_function<std::string>(flag, set, help)
      ->type_name("N")
      ->default_str(std::to_string(value));
}

void AddGeneralFlags(CLI::App& app, Flags& flags) {
  constexpr uint64_t kLongestShutdownSeconds = 86'400;
  app.add_option("--db", flags.db, "The store's folder or, with --store, the cache's")
      ->type_name("DIR");
  app.add_option("--listen", flags.listen, "HOST:PORT, where port 0 picks one, or unix:PATH")
      ->type_name("ADDRESS")
      ->capture_default_str();
  AddQuantity(app, "--cache-bytes", flags.cache_bytes, "Memory for the tiles of all graphs");
  AddQuantity(app, "--open-graphs", flags.open_graphs, "Graphs kept open between calls");
  AddQuantity(app, "--shutdown-seconds", flags.shutdown_seconds,
              "How long calls may go on after SIGTERM", kLongestShutdownSeconds);
  app.add_option("--log-level", flags.log.level, "At info, every call gets a line")
      ->check(CLI::IsMember({"info", "warning", "error", "off"}))
      ->capture_default_str();
  app.add_flag("--log-json", flags.log.json, "Log one JSON object a line");
  app.add_option("--metrics-listen", flags.metrics_listen, "Serve Prometheus metrics on HOST:PORT")
      ->type_name("ADDRESS");
}

void AddObjectStoreFlags(CLI::App& app, RemoteOptions& remote) {
  constexpr uint64_t kYearSeconds = 31'536'000;
  constexpr uint64_t kMaxPageKeys = 1000;
  const auto text = [&app](const char* flag, std::string& value, const char* type,
                           const char* help) {
    app.add_option(flag, value, help)->type_name(type)->group("Object store");
  };
  const auto number = [&app](const char* flag, uint64_t& value, const char* help, uint64_t max) {
    AddQuantity(app, flag, value, help, max)->group("Object store");
  };
  text("--store", remote.s3.url, "URL", "Keep the graphs in s3://BUCKET/PREFIX");
  text("--s3-endpoint", remote.s3.endpoint, "URL", "The object store, as https://HOST[:PORT]");
  text("--s3-keys", remote.s3.keys_file, "FILE", "Its keys, in place of the AWS_* variables");
  text("--s3-ca", remote.s3.ca_file, "FILE", "Trust only these authorities (PEM) for it");
  number("--s3-retry-seconds", remote.s3.retry_seconds, "How long a failing request is repeated",
         kYearSeconds);
  number("--s3-part-bytes", remote.part_bytes, "Store files in objects of this size",
         RemoteOptions::kMaxPartBytes);
  number("--s3-page-keys", remote.page_keys, "Keys in each page of a listing", kMaxPageKeys);
  number("--store-cache-bytes", remote.cache_bytes, "Disk for copies of graphs", UINT64_MAX);
  number("--store-poll-seconds", remote.poll_seconds, "How often to look for others' changes",
         kYearSeconds);
  number("--store-grace-seconds", remote.grace_seconds,
         "How long old versions and abandoned uploads stay", kYearSeconds);
}

void CheckStore(const Flags& flags) {
  const RemoteOptions& remote = flags.remote;
  if (flags.db.empty() && remote.s3.url.empty())
    throw CLI::RequiredError("--db DIR or --store s3://BUCKET/PREFIX");
  if (remote.s3.url.empty() != remote.s3.endpoint.empty())
    throw CLI::ValidationError("--store and --s3-endpoint go together");
  for (const auto& [flag, value] : {std::pair{"--s3-part-bytes", remote.part_bytes},
                                    {"--s3-page-keys", remote.page_keys},
                                    {"--store-poll-seconds", remote.poll_seconds},
                                    {"--store-grace-seconds", remote.grace_seconds}}) {
    if (value == 0) throw CLI::ValidationError(flag, "must be at least 1");
  }
}

void CheckMetricsAddress(const std::string& address) {
  if (address.empty()) return;
  if (!client::IsAddress(address) || address.starts_with("unix:"))
    throw CLI::ValidationError("--metrics-listen", "expected HOST:PORT");
}

void AddAccessFlags(CLI::App& app, Flags& flags) {
  const auto add_file = [&app](const char* flag, std::string& path, const char* help) {
    return app.add_option(flag, path, help)->type_name("FILE")->group("Access");
  };
  CLI::Option* certificate = add_file("--tls-cert", flags.tls_cert, "Certificate chain (PEM)");
  CLI::Option* key = add_file("--tls-key", flags.tls_key, "Its private key (PEM)");
  certificate->needs(key);
  key->needs(certificate);
  add_file("--tls-client-ca", flags.tls_client_ca, "Require client certificates signed by these")
      ->needs(certificate);
  add_file("--tokens", flags.tokens, "Require a token. Lines: read|write TOKEN [NAME]");
  app.add_flag("--insecure", flags.insecure, "Listen beyond this machine without TLS and tokens")
      ->group("Access");
}

void AddLimitFlags(CLI::App& app, Flags& flags) {
  const auto add = [&app](Limit* limit) {
    AddQuantity(app, std::string(limit->flag), limit->value, fmt::format("Most {}", limit->what))
        ->group("Limits");
  };
  for (Limit* limit : flags.limits.All()) add(limit);
  for (Limit* limit : flags.server_limits.All()) add(limit);
}

void CheckAccess(const CLI::App& app, const Flags& flags) {
  // An empty name, as from an unset shell variable, must not turn a protection off.
  for (const char* flag : {"--db", "--tls-cert", "--tls-key", "--tls-client-ca", "--tokens",
                           "--store", "--s3-keys", "--s3-ca"}) {
    if (app.count(flag) > 0 && app[flag]->results().back().empty())
      throw CLI::ValidationError(flag, "the name is empty");
  }
  if (!client::IsAddress(flags.listen))
    throw CLI::ValidationError("--listen", "expected HOST:PORT or unix:PATH");
  const bool guarded = !flags.tls_cert.empty() && !flags.tokens.empty();
  if (guarded || flags.insecure || client::IsOnThisMachine(flags.listen)) return;
  throw CLI::ValidationError(
      fmt::format("other machines could reach {}: give --tls-cert, --tls-key and --tokens, or "
                  "accept the risk with --insecure",
                  flags.listen));
}

}  // namespace

std::variant<Flags, int> ParseFlags(int argc, char** argv) {
  constexpr int kWrongUsage = 2;
  Flags flags;
  CLI::App app("Serves the genome graphs of a store over gRPC.", "weftd");
  app.set_version_flag("--version", "weftd " WEFT_VERSION);
  // CLI11 reads the file before the environment, so it cannot find this variable itself.
  const char* config = std::getenv("WEFT_CONFIG");
  const bool has_config = config != nullptr && *config != '\0';
  app.set_config("--config", has_config ? config : "", "Flags from lines such as: db = \"graphs\"",
                 has_config)
      ->type_name("FILE");
  app.allow_config_extras(CLI::config_extras_mode::error);
  app.footer("Example:\n  weftd --db graphs --listen 127.0.0.1:7411");
  AddGeneralFlags(app, flags);
  AddObjectStoreFlags(app, flags.remote);
  AddAccessFlags(app, flags);
  AddLimitFlags(app, flags);
  for (CLI::Option* option : app.get_options()) {
    if (option->get_configurable()) option->envname(VariableOfFlag(option->get_name()));
  }
  try {
    app.parse(argc, argv);
    CheckAccess(app, flags);
    CheckStore(flags);
    CheckMetricsAddress(flags.metrics_listen);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kWrongUsage;
  }
  return flags;
}

}  // namespace weft::rpc
