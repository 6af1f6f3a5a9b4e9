// The commands export and convert.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <utility>

#include "client/cli/backend.h"
#include "client/cli/commands.h"
#include "client/cli/export_files.h"
#include "client/cli/import_commands.h"
#include "client/cli/progress.h"
#include "storage/model/text.h"

namespace weft::cli {
namespace {

// In lower case, without its dot, and before any ".gz".
std::string ExtensionOf(std::filesystem::path path) {
  if (path.extension() == ".gz") path.replace_extension();
  std::string extension = path.extension();
  for (char& letter : extension)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return extension.erase(0, 1);
}

std::string FormatOfPath(const std::string& path) {
  return embedded::FormatOfExtension(ExtensionOf(path));
}

// Falling back on the source's format would leave a file that is not what its name says.
Status RefuseForeignExtension(Invocation& invocation, const v1::ExportOptions& options) {
  constexpr std::string_view kForeign[] = {"bcf", "bed",  "bnx", "caf",  "cram", "fastg", "gam",
                                           "gbz", "gff3", "gtf", "json", "maf",  "og",    "paf",
                                           "pdf", "png",  "vcf", "vg",   "xg"};
  const std::string extension = ExtensionOf(invocation.output().path());
  if (!options.format().empty() || std::ranges::count(kForeign, extension) == 0) return {};
  return invocation.UsageError(
      fmt::format("cannot write .{} files; choose another name, or give --format with one of {}",
                  extension, fmt::join(embedded::ExportFormatNames(), " ")));
}

// "-o NAME" with "--format vgp" is a prefix, unless it is named like one file.
bool IsPrefix(const std::string& path, const v1::ExportOptions& options) {
  return options.format() == "vgp" && path != "-" && !path.starts_with("/dev/fd/") &&
         path != "/dev/stdout" && path != "/dev/null" && !path.ends_with(".gz") &&
         FormatOfPath(path).empty();
}

Status Download(Invocation& invocation, v1::ExportRequest& request,
                Visitor<const v1::ExportPart&> take) {
  WEFT_ASSIGN(const Client server, invocation.Connect());
  request.mutable_options()->set_command(invocation.command().typed());
  const bool fills_terminal =
      !request.split() && invocation.output().path() == "-" && isatty(STDOUT_FILENO) != 0;
  Progress progress("writing", 0, invocation.backend().shows_progress() && !fills_terminal);
  Status taken;
  const auto on_part = [&](const v1::ExportPart& part) {
    progress.Add(part.data().size());
    taken = take(part);
    return taken.ok();
  };
  const client::Answer answer = server.Export(request, on_part, invocation.call_options());
  progress.Erase();
  return taken.ok() ? invocation.Conclude(answer) : taken;
}

template <typename Files>
Status DownloadFiles(Invocation& invocation, v1::ExportRequest& request, Files files) {
  WEFT_TRY(Download(invocation, request, [&](const auto& part) { return files.Add(part); }));
  return files.Commit();
}

Status ExportSplit(Invocation& invocation, v1::ExportRequest& request, const std::string& folder) {
  if (invocation.output().path() != "-")
    return invocation.UsageError("give -o or --split, not both");
  const v1::Selection& selection = request.selection();
  if (selection.regions().empty() || !selection.segments().empty() || !selection.group().empty())
    return invocation.UsageError("--split takes --region or --bed, and no --segments or --group");
  request.set_split(true);
  return DownloadFiles(invocation, request, RegionFiles(folder, selection.regions()));
}

void AddExportOptions(Command& command, v1::ExportRequest& request) {
  constexpr const char* kHeading = "Formats";
  v1::ExportOptions& options = *request.mutable_options();
  const std::vector<std::string> formats = embedded::ExportFormatNames();
  command.Option("--format", "FORMAT",
                 fmt::format("By default that of -o's extension, else the source's. One of:\n{}",
                             fmt::join(formats, " ")),
                 *options.mutable_format());
  command.FileOutput();
  command.SelectionOptions(*request.mutable_selection());
  const auto set_padding = [&options](int index) {
    options.set_padding(static_cast<v1::ExportOptions::Padding>(index));
  };
  command
      .Option("--padding", "STYLE", "GAF 1999: multi-alignments as source, dashes or deltas",
              Target::Choice({"source", "dashes", "deltas"}, set_padding))
      .Under(kHeading);
  const auto set_order = [&options](int index) {
    options.set_line_order(static_cast<v1::ExportOptions::LineOrder>(index));
  };
  command
      .Option("--line-order", "ORDER", "SOLiD GFF: reads in source, fragment or mates order",
              Target::Choice({"source", "fragment", "mates"}, set_order))
      .Under(kHeading);
  command
      .Flag("--derive", "SOLiD GFF: add the attributes that Weft can compute",
            [&options] { options.set_derive_attributes(true); })
      .Under(kHeading);
  command
      .Flag("--source-generation", "VGP: write headers as the source did, not as the draft does",
            [&options] { options.set_source_generation(true); })
      .Under(kHeading);
}

void AddExport(Commands& commands) {
  Command& command =
      commands.Add("export", "Write a graph, or a part of it, in any format",
                   "weft export hla --region 'grch38#chr6:31982058-32002681' -o c4.gfa\n"
                   "weft export hla --bed genes.bed --split genes/\n"
                   "weft export hla --format vgp -o hla");
  auto& request = command.Keep<v1::ExportRequest>();
  auto& folder = command.Keep<std::string>();
  command.Graph(*request.mutable_graph());
  AddExportOptions(command, request);
  command.Option("--split", "DIR", "Write a file for each region", Target::Path(folder));
  command.Flag("--strict", "Fail if the format cannot hold everything",
               [&request] { request.mutable_options()->set_strict(true); });
  command.Run([&request, &folder](Invocation& invocation) {
    return folder.empty() ? ExportToOutput(invocation, std::move(request))
                          : ExportSplit(invocation, request, folder);
  });
}

void AddConvert(Commands& commands) {
  Command& command = commands.Add("convert", "Turn files into another format, and keep no graph",
                                  "weft convert assembly.gfa -o assembly.gfa2\n"
                                  "weft convert reads.gff genome.fa --format sam");
  auto& arguments = command.Keep<ImportArguments>();
  auto& request = command.Keep<v1::ExportRequest>();
  AddExportOptions(command, request);
  AddImportOptions(command, "--from", arguments);
  command.Flag("--strict", "Fail on a deviation in the input, or a loss in the output", [&] {
    arguments.header.mutable_options()->set_strict(true);
    request.mutable_options()->set_strict(true);
  });
  command.Run([&arguments, &request](Invocation& invocation) {
    WEFT_TRY(RefuseForeignExtension(invocation, request.options()));
    if (IsPrefix(invocation.output().path(), request.options())) invocation.output().Forgo();
    arguments.header.set_graph("input");
    request.set_graph("input");
    WEFT_TRY(invocation.backend().UseTemporaryStore());
    WEFT_TRY(ImportFiles(invocation, arguments));
    return ExportToOutput(invocation, std::move(request));
  });
}

}  // namespace

Status ExportToOutput(Invocation& invocation, v1::ExportRequest request) {
  OutputFile& output = invocation.output();
  v1::ExportOptions& options = *request.mutable_options();
  WEFT_TRY(RefuseForeignExtension(invocation, options));
  if (IsPrefix(output.path(), options)) {
    const std::string prefix = std::filesystem::path(output.path()).filename();
    if (prefix.empty() || !IsUtf8(prefix))
      return invocation.UsageError("-o must end in a name for the VGP files to start with");
    options.set_file_prefix(prefix);
    output.Forgo();
    return DownloadFiles(invocation, request, PrefixedFiles(output.path()));
  }
  if (options.format().empty()) options.set_format(FormatOfPath(output.path()));
  return Download(invocation, request,
                  [&](const v1::ExportPart& part) { return output.Write(part.data()); });
}

void AddExportCommands(Commands& commands) {
  AddExport(commands);
  AddConvert(commands);
}

}  // namespace weft::cli
