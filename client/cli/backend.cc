#include "client/cli/backend.h"

#include <fmt/core.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <vector>

#include "client/cli/input_file.h"
#include "client/cli/invocation.h"
#include "storage/model/text.h"

namespace weft::cli {
namespace {

constexpr uint64_t kMaxSeconds = 1'000'000'000;

std::string Environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

Result<std::string> ReadIfNamed(const std::string& path) {
  return path.empty() ? std::string() : ReadSmallFile(path);
}

Result<std::string> LoadToken(const std::string& path) {
  if (path.empty()) return Environment("WEFT_TOKEN");
  std::string token;
  WEFT_TRY(ForEachLineOf(path, [&token](std::string_view line) {
    if (!token.empty() && !Trim(line).empty())
      return Status::InvalidInput("a token file holds one token and nothing else");
    token += Trim(line);
    return Status();
  }));
  return token;
}

void WarnOfUnusedLimits(Limits given) {
  Limits defaults;
  for (size_t index = 0; const Limit* limit : given.All()) {
    if (limit->value != defaults.All()[index++]->value)
      Warn(fmt::format("{} has no effect here; give it to the server", limit->flag));
  }
}

}  // namespace

void Backend::AddOptions(Command& command) {
  AddConnectionOptions(command);
  AddEmbeddedOptions(command);
}

void Backend::AddConnectionOptions(Command& command) {
  const auto general = [](Parameter& parameter) { parameter.Hidden().FromEnvironment(); };
  const auto set_timeout = [this](uint64_t seconds) {
    if (seconds > 0) deadline_ = std::chrono::system_clock::now() + std::chrono::seconds(seconds);
  };
  command
      .Option("--server", "HOST:PORT", "A server, or several separated by commas",
              Target::Path(servers_))
      .Under("Where the graphs are");
  command.Option("--db", "DIR", "A store to open without a server (./weft.db)", Target::Path(db_))
      .Under("Where the graphs are");
  general(command.Option("--timeout", "SECONDS", "Give up after this long",
                         Target::Number(set_timeout, kMaxSeconds)));
  general(command.Flag("--no-progress", "Show no progress bar", no_progress_));
  general(command.Option(
      "--retry-seconds", "N", "Keep trying while no server answers (5)",
      Target::Number([this](uint64_t seconds) { retry_seconds_ = seconds; }, kMaxSeconds)));
  general(command.Option("--token-file", "FILE", "The token for the server; or set WEFT_TOKEN",
                         Target::Path(token_file_)));
  general(command.Flag("--tls", "Use TLS; the next four imply it", tls_));
  general(command.Option("--tls-ca", "FILE", "Trust these authorities, not the system's",
                         Target::Path(tls_ca_)));
  general(command.Option("--tls-client-cert", "FILE", "A certificate to show the server",
                         Target::Path(tls_cert_)));
  general(command.Option("--tls-client-key", "FILE", "Its private key", Target::Path(tls_key_)));
  general(command.Option("--tls-name", "HOST", "The name in the server's certificate", tls_name_));
  general(command.Flag("--insecure", "Send the token to another machine without TLS", insecure_));
}

void Backend::AddEmbeddedOptions(Command& command) {
  const auto add = [&command](std::string_view flag, const std::string& help, uint64_t& value) {
    command
        .Option(std::string(flag), "N", fmt::format("Without a server: {} ({})", help, value),
                value)
        .Hidden()
        .FromEnvironment();
  };
  add("--cache-bytes", "memory for tiles", embedded_.cache_bytes);
  for (Limit* limit : embedded_.limits.All())
    add(limit->flag, fmt::format("most {}", limit->what), limit->value);
}

Status Backend::Settle() {
  if (!servers_.empty() && !db_.empty())
    return Status::InvalidInput("give --server or --db, not both");
  if (servers_.empty() && db_.empty()) {
    servers_ = Environment("WEFT_SERVER");
    db_ = Environment("WEFT_DB");
    if (!servers_.empty() && !db_.empty())
      return Status::InvalidInput("WEFT_SERVER and WEFT_DB are both set; give --server or --db");
  }
  embedded_.directory = db_.empty() ? "weft.db" : db_;
  return {};
}

Status Backend::UseTemporaryStore() {
  std::error_code error;
  std::string pattern = std::filesystem::temp_directory_path(error) / "weft-convert-XXXXXX";
  if (error || mkdtemp(pattern.data()) == nullptr)
    return Status::FromErrno("cannot make a folder in TMPDIR", error ? error.value() : errno);
  embedded_.directory = temporary_store_.emplace(pattern).path() / "store";
  servers_.clear();
  return {};
}

Result<client::Client> Backend::Connect() {
  if (client_) return *client_;
  if (servers_.empty()) {
    WEFT_ASSIGN(service_, embedded::Service::Start(embedded_));
    return client_.emplace(client::Client::FromChannel(service_->channel()));
  }
  WarnOfUnusedLimits(embedded_.limits);
  WEFT_ASSIGN(const client::ConnectOptions options, LoadConnectOptions());
  const client::Result<client::Client> connected = client::Client::Connect(options);
  WEFT_TRY(Checked(connected.status));
  return client_.emplace(*connected);
}

void Backend::WarnIfNoStore() const {
  std::error_code error;
  if (servers_.empty() && !std::filesystem::exists(embedded_.directory, error))
    Warn(fmt::format("there is no store at {}", embedded_.directory.string()));
}

Result<client::ConnectOptions> Backend::LoadConnectOptions() const {
  std::vector<std::string_view> addresses;
  Split(servers_, ',', addresses);
  client::ConnectOptions options{.insecure = insecure_,
                                 .retry_for = std::chrono::seconds(retry_seconds_)};
  options.addresses.reserve(addresses.size());
  for (const std::string_view address : addresses) options.addresses.emplace_back(Trim(address));
  WEFT_ASSIGN(options.token, LoadToken(token_file_));
  if (!tls_ && (tls_ca_ + tls_cert_ + tls_key_ + tls_name_).empty()) return options;
  client::TlsOptions& tls = options.tls.emplace(client::TlsOptions{.server_name = tls_name_});
  WEFT_ASSIGN(tls.authorities, ReadIfNamed(tls_ca_));
  WEFT_ASSIGN(tls.certificate, ReadIfNamed(tls_cert_));
  WEFT_ASSIGN(tls.key, ReadIfNamed(tls_key_));
  return options;
}

}  // namespace weft::cli
