// The service that a command talks to: a server, or one inside this process.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "client/cli/command.h"
#include "client/cli/interrupt.h"
#include "server/rpc/embedded.h"
#include "weft/client.h"

namespace weft::cli {

class Backend {
 public:
  explicit Backend(client::Cancellation& cancellation) : cancellation_(cancellation) {}

  // The flags that every command takes.
  void AddOptions(Command& command);
  // Call this after parsing. Its error is wrong usage.
  Status Settle();

  // Before the first Connect: use an embedded store that is removed at the end.
  Status UseTemporaryStore();

  Result<client::Client> Connect();
  client::CallOptions call_options() const { return {deadline_, &cancellation_}; }
  // For a command that would otherwise take a mistyped --db for an empty store.
  void WarnIfNoStore() const;
  bool shows_progress() const { return !no_progress_; }

 private:
  void AddConnectionOptions(Command& command);
  void AddEmbeddedOptions(Command& command);
  Result<client::ConnectOptions> LoadConnectOptions() const;

  client::Cancellation& cancellation_;
  std::optional<std::chrono::system_clock::time_point> deadline_;
  bool no_progress_ = false;

  std::string servers_;
  uint64_t retry_seconds_ = 5;
  bool tls_ = false;
  bool insecure_ = false;
  std::string tls_name_;
  // File names.
  std::string tls_ca_;
  std::string tls_cert_;
  std::string tls_key_;
  std::string token_file_;

  std::string db_;
  embedded::Options embedded_;
  std::optional<TemporaryPath> temporary_store_;
  std::unique_ptr<embedded::Service> service_;
  std::optional<client::Client> client_;
};

}  // namespace weft::cli
