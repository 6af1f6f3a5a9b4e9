// What a running command works with: the server, the output and the exit code.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "client/cli/checked.h"
#include "client/cli/command.h"
#include "client/cli/output_file.h"
#include "client/cli/table.h"
#include "storage/model/status.h"
#include "weft/client.h"

namespace weft::cli {

using client::Client;
class Backend;

enum ExitCode : uint8_t { kDone = 0, kFailed = 1, kWrongUsage = 2, kViolations = 3 };

// Print "weft: `message`" and "weft: warning: `message`" to standard error.
void Tell(std::string_view message);
void Warn(std::string_view message);
// The message of the first of `count` findings.
std::string WithCount(const std::string& message, uint64_t count);

class Invocation {
 public:
  template <typename Request, typename Row>
  using Method = client::Answer (Client::*)(const Request&, const client::OnRow<Row>&,
                                            const client::CallOptions&) const;

  Invocation(const Command& command, Backend& backend);

  // Runs the command's steps, commits its output if they succeed, and reports a failure.
  ExitCode Run();

  // Makes a streaming call, such as &Client::Lift, and prints the warnings and losses of its
  // summary. `visit` takes each row and returns a Status; an error stops the call.
  template <typename Request, typename Row, typename Visit>
  Status Query(Method<Request, Row> method, const Request& request, const Visit& visit) {
    WEFT_ASSIGN(const Client server, Connect());
    Status visited;
    const auto on_row = [&](const Row& row) {
      visited = visit(row);
      return visited.ok();
    };
    const client::Answer answer = (server.*method)(request, on_row, call_options());
    return visited.ok() ? Conclude(answer) : visited;
  }
  // That of the last call.
  const v1::Summary& summary() const { return summary_; }

  // For other calls: connects or starts the embedded server, the first time.
  Result<Client> Connect();
  client::CallOptions call_options() const;
  // Keeps and prints an answer's summary, or returns its error.
  Status Conclude(const client::Answer& answer);
  const Command& command() const { return command_; }
  Backend& backend() { return backend_; }

  // -o or standard output, as a table or for other text. A command has at most one table.
  Table& OpenTable(std::vector<std::string> columns);
  OutputFile& output() { return output_; }
  bool json() const { return command_.json(); }

  // Return this for a mistake on the command line: the exit code is then 2.
  Status UsageError(std::string message);
  // The exit code of a command that succeeds and keeps its output, such as kViolations.
  void set_exit_code(ExitCode code) { exit_code_ = code; }

 private:
  Status RunSteps();

  const Command& command_;
  Backend& backend_;
  OutputFile output_;
  std::optional<Table> table_;
  v1::Summary summary_;
  ExitCode exit_code_ = kDone;
};

}  // namespace weft::cli
