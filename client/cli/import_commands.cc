// The commands import and validate.
#include "client/cli/import_commands.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <utility>

#include "client/cli/backend.h"
#include "client/cli/commands.h"
#include "client/cli/import_plan.h"
#include "client/cli/input_file.h"
#include "client/cli/progress.h"
#include "storage/model/text.h"

namespace weft::cli {
namespace {

Status ReadWhitelist(const std::string& path, v1::ImportOptions& options) {
  WEFT_TRY(ForEachLineOf(path, [&options](std::string_view line) {
    line = Trim(line);
    if (line.empty() || line.starts_with('#')) return Status();
    if (line.find_first_not_of("ACGTNacgtn") != std::string_view::npos)
      return Status::InvalidInput(fmt::format("\"{}\" is not a barcode", Excerpt(line)));
    options.add_barcode_whitelist(line.data(), line.size());
    return Status();
  }));
  if (!options.barcode_whitelist().empty()) return {};
  return Status::InvalidInput(path + ": the whitelist has no barcodes");
}

void AddReadOptions(Command& command, v1::ImportOptions& options) {
  constexpr const char* kHeading = "Reads";
  const auto add = [&](const char* flag, const char* help, void (v1::ImportOptions::*set)(bool)) {
    command.Flag(flag, help, [&options, set] { (options.*set)(true); }).Under(kHeading);
  };
  add("--paired", "FASTQ: the two files hold the reads of pairs", &v1::ImportOptions::set_paired);
  add("--by-lane", "FASTQ: group reads by flow cell and lane",
      &v1::ImportOptions::set_group_by_lane);
  add("--no-qualities", "FASTQ: keep no qualities", &v1::ImportOptions::set_drop_qualities);
  add("--clouds", "Paired FASTQ: group pairs by their 10x barcode", &v1::ImportOptions::set_clouds);
  auto& whitelist = command.Keep<std::string>();
  command
      .Option("--whitelist", "FILE", "With --clouds: the valid barcodes, one a line",
              Target::Path(whitelist))
      .Under(kHeading);
  add("--pulses", "PacBio: add capped pulse widths, for pbr's N and A lines",
      &v1::ImportOptions::set_pulses);
  command.Run([&options, &whitelist](Invocation& invocation) {
    if (whitelist.empty()) return Status();
    if (!options.clouds()) return invocation.UsageError("--whitelist needs --clouds");
    return ReadWhitelist(whitelist, options);
  });
}

Result<ImportPlan> PlanFor(Invocation& invocation, const ImportArguments& arguments) {
  if (std::ranges::count(arguments.paths, "-") > 1)
    return invocation.UsageError("standard input can be read only once");
  PlanOptions options{.add_references = !arguments.no_references};
  if (arguments.header.mode() == v1::ImportHeader::MODE_APPEND) {
    v1::ListRequest request;
    request.set_graph(arguments.header.graph());
    WEFT_TRY(invocation.Query(&Client::List, request, [&](const v1::ListRow& row) {
      options.stored.assign(row.sources().begin(), row.sources().end());
      return Status();
    }));
  }
  return PlanImport(arguments.paths, options);
}

// Returns what `call` does with the planned files, whose reading moves a progress bar.
template <typename Call>
auto WithProgress(Invocation& invocation, ImportPlan plan, const Call& call) {
  Progress progress("reading", plan.total_bytes, invocation.backend().shows_progress());
  for (client::Upload& file : plan.files) {
    const bool last = &file == &plan.files.back();
    file.read = [&progress, last, read = std::move(file.read)](std::span<char> buffer) {
      client::Result<size_t> count = read(buffer);
      progress.Add(*count);
      if (last && *count == 0) progress.Show("building the graph...");
      return count;
    };
  }
  return call(plan.files);
}

void AddStrictFlag(Command& command, v1::ImportOptions& options) {
  command.Flag("--strict", "Refuse what breaks the format's specification, rather than warn",
               [&options] { options.set_strict(true); });
}

void AddImport(Commands& commands) {
  Command& command = commands.Add("import", "Store files as one graph",
                                  "weft import hla chr6.C4.gfa.gz\n"
                                  "weft import hla more-walks.gfa --append");
  auto& arguments = command.Keep<ImportArguments>();
  auto& replace = command.Keep<bool>();
  auto& append = command.Keep<bool>();
  command.Graph(*arguments.header.mutable_graph());
  AddImportOptions(command, "--format", arguments);
  AddStrictFlag(command, *arguments.header.mutable_options());
  command.Flag("--replace", "Take the place of a graph of this name", replace);
  command.Flag("--append", "Add to a graph of this name", append);
  command.TableOutput();
  command.Run([&arguments, &replace, &append](Invocation& invocation) {
    if (replace && append) return invocation.UsageError("give --replace or --append, not both");
    if (replace) arguments.header.set_mode(v1::ImportHeader::MODE_REPLACE);
    if (append) arguments.header.set_mode(v1::ImportHeader::MODE_APPEND);
    WEFT_TRY(ImportFiles(invocation, arguments));
    const v1::Counts& counts = invocation.summary().counts();
    return invocation
        .OpenTable({"graph", "segments", "edges", "paths", "steps", "bases", "version"})
        .Row(arguments.header.graph(), counts.segments(), counts.edges(), counts.paths(),
             counts.steps(), counts.bases(), invocation.summary().graph_version());
  });
}

Status ReportFindings(Invocation& invocation, const v1::ValidateResponse& response) {
  const auto severity = [](const v1::Finding& found) {
    return found.error() ? "error" : "warning";
  };
  if (invocation.json() || invocation.output().path() != "-") {
    Table& table = invocation.OpenTable({"severity", "kind", "count", "message"});
    for (const v1::Finding& found : response.findings())
      WEFT_TRY(table.Row(severity(found), found.kind(), found.count(), found.message()));
    return {};
  }
  uint64_t errors = 0;
  uint64_t warnings = 0;
  for (const v1::Finding& found : response.findings()) {
    Tell(fmt::format("{}: {}", severity(found), WithCount(found.message(), found.count())));
    (found.error() ? errors : warnings) += found.count();
  }
  return invocation.output().Write(
      fmt::format("{}: {} error{}, {} warning{}\n", response.valid() ? "valid" : "invalid", errors,
                  errors == 1 ? "" : "s", warnings, warnings == 1 ? "" : "s"));
}

void AddValidate(Commands& commands) {
  Command& command = commands.Add("validate", "List all that is wrong with files, and keep nothing",
                                  "weft validate assembly.gfa --strict");
  auto& arguments = command.Keep<ImportArguments>();
  AddImportOptions(command, "--format", arguments);
  AddStrictFlag(command, *arguments.header.mutable_options());
  command.TableOutput();
  command.Run([&arguments](Invocation& invocation) {
    WEFT_ASSIGN(const Client server, invocation.Connect());
    WEFT_ASSIGN(ImportPlan plan, PlanFor(invocation, arguments));
    const auto response = WithProgress(invocation, std::move(plan), [&](const auto& files) {
      return server.Validate(arguments.header.options(), files, invocation.call_options());
    });
    WEFT_TRY(Checked(response.status));
    if (!response->valid()) invocation.set_exit_code(kFailed);
    return ReportFindings(invocation, *response);
  });
}

}  // namespace

void AddImportOptions(Command& command, const std::string& format_flag,
                      ImportArguments& arguments) {
  v1::ImportOptions& options = *arguments.header.mutable_options();
  command.Argument("FILE", "Plain, gzip, BGZF or zstd; - is standard input", arguments.paths);
  command.Option(format_flag, "FORMAT", "The files' format, if their content does not tell",
                 *options.mutable_format());
  command.Flag("--no-references", "VGP: do not add the files that these refer to",
               arguments.no_references);
  const auto set_tile = [&options](uint64_t segments) { options.set_tile_segments(segments); };
  command
      .Option("--tile-segments", "N", "Segments in a storage tile",
              Target::Number(set_tile, UINT32_MAX))
      .Hidden();
  AddReadOptions(command, options);
}

Status ImportFiles(Invocation& invocation, const ImportArguments& arguments) {
  WEFT_ASSIGN(const Client server, invocation.Connect());
  WEFT_ASSIGN(ImportPlan plan, PlanFor(invocation, arguments));
  return invocation.Conclude(WithProgress(invocation, std::move(plan), [&](const auto& files) {
    return server.Import(arguments.header, files, invocation.call_options());
  }));
}

void AddImportCommands(Commands& commands) {
  AddImport(commands);
  AddValidate(commands);
}

}  // namespace weft::cli
