#include "client/cli/invocation.h"

#include <fmt/core.h>

#include <cstdio>
#include <utility>

#include "client/cli/backend.h"

namespace weft::cli {

// Unlike fmt::print, this does not throw if standard error is closed.
void Tell(std::string_view message) {
  const std::string line = fmt::format("weft: {}\n", message);
  std::fwrite(line.data(), 1, line.size(), stderr);
}

void Warn(std::string_view message) { Tell(fmt::format("warning: {}", message)); }

std::string WithCount(const std::string& message, uint64_t count) {
  return count > 1 ? fmt::format("{} (and {} more like it)", message, count - 1) : message;
}

Invocation::Invocation(const Command& command, Backend& backend)
    : command_(command), backend_(backend), output_(command.output_path()) {}

ExitCode Invocation::Run() {
  const Status outcome = RunSteps();
  if (outcome.ok()) return exit_code_;
  // Rows that came before the failure are shown, as far as they can be.
  if (output_.path() == "-") static_cast<void>(output_.Flush());
  if (!Interrupted()) Tell(fmt::format("error: {}", outcome.message()));
  return exit_code_ == kWrongUsage ? kWrongUsage : kFailed;
}

Status Invocation::RunSteps() {
  for (const Command::Action& action : command_.actions()) WEFT_TRY(action(*this));
  if (table_) WEFT_TRY(table_->Finish());
  return output_.Commit();
}

Result<Client> Invocation::Connect() {
  WEFT_TRY(output_.Open());  // Better to fail on it now than after the work.
  return backend_.Connect();
}

client::CallOptions Invocation::call_options() const { return backend_.call_options(); }

Status Invocation::Conclude(const client::Answer& answer) {
  WEFT_TRY(Checked(answer.status));
  summary_ = *answer;
  WEFT_TRY(output_.Flush());  // On a terminal, warnings follow the rows.
  for (const v1::Warning& warning : summary_.warnings())
    Warn(WithCount(warning.message(), warning.count()));
  for (const v1::Loss& loss : summary_.losses())
    Warn(fmt::format("lost in this format: {} {}", loss.count(), loss.kind()));
  return {};
}

Table& Invocation::OpenTable(std::vector<std::string> columns) {
  return table_.emplace(output_, json(), std::move(columns));
}

Status Invocation::UsageError(std::string message) {
  exit_code_ = kWrongUsage;
  return Status::InvalidInput(std::move(message));
}

}  // namespace weft::cli
