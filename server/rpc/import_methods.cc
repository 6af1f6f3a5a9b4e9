#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "importers/import.h"
#include "server/rpc/incoming_files.h"
#include "server/rpc/methods.h"
#include "storage/build/graph_builder.h"
#include "storage/read/replay.h"
#include "weft/v1/transfer.pb.h"

namespace weft::rpc {
namespace {

// A folder under TMPDIR that is removed with its contents.
class ScratchFolder {
 public:
  ScratchFolder() = default;
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    if (!path_.empty()) std::filesystem::remove_all(path_, ignored);
  }

  Status Create() {
    std::error_code error;
    std::string pattern = std::filesystem::temp_directory_path(error) / "weft-validate-XXXXXX";
    if (error || mkdtemp(pattern.data()) == nullptr)
      return Status::FromErrno("cannot make a folder in TMPDIR", error ? error.value() : errno);
    path_ = pattern;
    return {};
  }
  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

Result<v1::ImportHeader> ReadHeader(Call& call) {
  v1::ImportRequest first;
  WEFT_TRY(call.Read(first));
  if (!first.has_header()) return Status::InvalidInput("an upload must start with its header");
  return std::move(*first.mutable_header());
}

Result<WriteMode> ModeOf(const v1::ImportHeader& header) {
  switch (header.mode()) {
    case v1::ImportHeader::MODE_CREATE:
      return WriteMode::kCreate;
    case v1::ImportHeader::MODE_REPLACE:
      return WriteMode::kReplace;
    case v1::ImportHeader::MODE_APPEND:
      return WriteMode::kAppend;
    default:
      return Status::InvalidInput("this server does not know the import's mode");
  }
}

struct BuildJob {
  const std::filesystem::path& directory;
  const Graph* base;  // What the files are appended to, or null.
  const v1::ImportOptions& options;
  const Limits& limits;
  Diagnostics& diagnostics;
};

Result<v1::GraphInfo> Build(const BuildJob& job, IncomingFiles& files) {
  const BuildOptions options{.directory = job.directory,
                             .limits = job.limits,
                             .tile_segments = job.options.tile_segments(),
                             .cancelled = &files.abandoned()};
  WEFT_ASSIGN(const auto builder, GraphBuilder::Create(options, job.diagnostics));
  const auto poll = [&] {
    return files.abandoned() ? Status::Cancelled("the import was cancelled") : Status();
  };
  if (job.base != nullptr) WEFT_TRY(ReplayGraph(*job.base, *builder, poll));
  {  // The importers' memory is freed before the builder needs most of its own.
    const ImportContext context{*builder, job.diagnostics, job.options, job.limits};
    Import import(context);
    while (true) {
      WEFT_ASSIGN(const std::optional<std::string> name, files.NextFile());
      if (!name) break;
      WEFT_TRY(import.AddFile(*name, files));
    }
    WEFT_TRY(import.Finish());
  }
  return builder->Finish();
}

v1::ImportResponse ReportImport(const GraphVersion& stored, const Diagnostics& diagnostics) {
  v1::ImportResponse response;
  v1::Summary& summary = *response.mutable_summary();
  summary.set_graph_version(stored.version);
  *summary.mutable_counts() = stored.graph->info().counts();
  for (const Diagnostics::Finding& finding : diagnostics.findings()) {
    v1::Warning& warning = *summary.add_warnings();
    warning.set_kind(finding.kind);
    warning.set_message(finding.message);
    warning.set_count(finding.count);
  }
  return response;
}

v1::ValidateResponse ReportValidation(const Result<v1::GraphInfo>& built,
                                      const Diagnostics& diagnostics) {
  std::vector<Diagnostics::Finding> findings = diagnostics.findings();
  if (!built.ok()) findings.push_back({"", std::string(built.status().message()), 1, true});
  v1::ValidateResponse response;
  response.set_valid(built.ok() && !diagnostics.has_errors());
  if (response.valid()) *response.mutable_counts() = built->counts();
  for (const Diagnostics::Finding& found : findings) {
    v1::Finding& finding = *response.add_findings();
    finding.set_kind(found.kind);
    finding.set_message(found.message);
    finding.set_count(found.count);
    finding.set_error(found.error);
  }
  return response;
}

}  // namespace

Status HandleImport(Call& call) {
  WEFT_ASSIGN(const v1::ImportHeader header, ReadHeader(call));
  call.set_graph_name(header.graph());
  WEFT_ASSIGN(const WriteMode mode, ModeOf(header));
  // Outlives `write`, so that a failed import lets go of the graph before waiting for its client.
  std::optional<IncomingFiles> files;
  WEFT_ASSIGN(const std::unique_ptr<GraphWrite> write,
              call.catalog().BeginWrite(header.graph(), mode, [&] { return call.Cancelled(); }));
  Diagnostics diagnostics({.strict = header.options().strict()});
  const BuildJob job{write->directory(), write->base(), header.options(), call.limits(),
                     diagnostics};
  WEFT_TRY(Build(job, files.emplace(call)).status());
  if (call.Cancelled()) return Status::Cancelled("the import was cancelled");
  WEFT_ASSIGN(const GraphVersion stored, write->Commit());
  return call.WriteLast(ReportImport(stored, diagnostics));
}

Status HandleValidate(Call& call) {
  WEFT_ASSIGN(const v1::ImportHeader header, ReadHeader(call));
  Diagnostics diagnostics({.strict = header.options().strict(), .list_all = true});
  const auto report = [&]() -> Result<v1::ValidateResponse> {
    ScratchFolder scratch;
    WEFT_TRY(scratch.Create());
    IncomingFiles files(call);
    const Result<v1::GraphInfo> built =
        Build({scratch.path(), nullptr, header.options(), call.limits(), diagnostics}, files);
    WEFT_TRY(files.failure());
    const Code code = built.status().code();
    if (code != Code::kInvalidInput && code != Code::kUnsupported) WEFT_TRY(built.status());
    return ReportValidation(built, diagnostics);
  };
  WEFT_ASSIGN(const v1::ValidateResponse response, report());
  return call.WriteLast(response);
}

}  // namespace weft::rpc
