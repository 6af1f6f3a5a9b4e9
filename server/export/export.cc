#include "server/export/export.h"

#include <fmt/core.h>

#include "server/export/gfa2/gfa2_writer.h"
#include "server/export/registry.h"
#include "storage/model/text.h"

namespace weft {
namespace {

class Nowhere final : public Destination {
 public:
  explicit Nowhere(QueryContext& context) : context_(context) {}
  Status BeginFile(std::string_view /*suffix*/) override { return {}; }
  Status Write(std::string& /*bytes*/) override { return context_.Poll(); }

 private:
  QueryContext& context_;
};

Result<const ExportFormat*> ChooseFormat(const v1::GraphInfo& info, const std::string& requested) {
  const std::string_view name =
      requested.empty() ? DefaultExportFormat(info.source_format()) : requested;
  std::string known;
  for (const ExportFormat& format : AllExportFormats()) {
    if (format.name == name) return &format;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", format.name);
  }
  return Status::InvalidInput(
      fmt::format("cannot export to the format \"{}\"; choose one of {}", Excerpt(name), known));
}

Status RefuseLosses(std::string_view format, const Losses& losses) {
  std::string list;
  for (const auto& [kind, count] : losses.counts())
    list += fmt::format("{}{} {}", list.empty() ? "" : ", ", count, kind);
  if (list.empty()) return {};
  return Status::Unsupported(fmt::format(
      "{} cannot hold {}; choose another format, or leave out --strict to export the rest", format,
      list));
}

}  // namespace

Status Export(QueryContext& context, const v1::Selection& selection,
              const v1::ExportOptions& options, Destination& destination) {
  WEFT_ASSIGN(const ExportFormat* format, ChooseFormat(context.graph().info(), options.format()));
  WEFT_ASSIGN(const std::unique_ptr<Subgraph> subgraph, Subgraph::Select(context, selection));
  const auto write = [&](QueryContext& reported_to, Destination& target) -> Result<Losses> {
    Output output(target);
    Losses losses;
    v1::Counts& written = *reported_to.summary().mutable_counts();
    const ExportJob job{reported_to, *subgraph, options, format->name, output, losses, written};
    WEFT_TRY(format->write(job));
    // A drawing stands for no lines of the source.
    if (format->name != "svg") WEFT_TRY(LoseStatedLengths(job));
    WEFT_TRY(output.Flush());
    return losses;
  };
  if (options.strict()) {
    QueryContext rehearsal = context;
    Nowhere nowhere(rehearsal);
    WEFT_ASSIGN(const Losses losses, write(rehearsal, nowhere));
    WEFT_TRY(RefuseLosses(format->name, losses));
  }
  WEFT_ASSIGN(const Losses losses, write(context, destination));
  for (const auto& [kind, count] : losses.counts()) {
    v1::Loss& loss = *context.summary().add_losses();
    loss.set_kind(kind);
    loss.set_count(count);
  }
  return {};
}

std::vector<ExportFormatInfo> ExportFormats() {
  std::vector<ExportFormatInfo> formats;
  std::vector<std::string_view> extensions;
  for (const ExportFormat& format : AllExportFormats()) {
    SplitWords(format.extensions, extensions);
    formats.push_back({std::string(format.name), {extensions.begin(), extensions.end()}});
  }
  return formats;
}

}  // namespace weft
