#include "server/rpc/daemon/flags.h"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cstdlib>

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
  app.add_option("--db", flags.db, "The store's folder")->type_name("DIR")->required();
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
  for (const char* flag : {"--db", "--tls-cert", "--tls-key", "--tls-client-ca", "--tokens"}) {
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
  AddAccessFlags(app, flags);
  AddLimitFlags(app, flags);
  for (CLI::Option* option : app.get_options()) {
    if (option->get_configurable()) option->envname(VariableOfFlag(option->get_name()));
  }
  try {
    app.parse(argc, argv);
    CheckAccess(app, flags);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kWrongUsage;
  }
  return flags;
}

}  // namespace weft::rpc
