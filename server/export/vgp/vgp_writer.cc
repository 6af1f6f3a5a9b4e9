#include "server/export/vgp/vgp_writer.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "server/export/vgp/restatement.h"
#include "server/export/vgp/translation.h"

namespace weft {
namespace vgp {
namespace {

std::optional<Type> TypeOfSource(const v1::Source& source) {
  const std::optional<Dialect> dialect = DialectOf(source);
  return dialect ? std::optional(dialect->type()) : std::nullopt;
}

Status WriteAllFiles(const ExportJob& job) {
  if (!job.subgraph.whole() ||
      !std::ranges::all_of(job.subgraph.graph().info().sources(), CanRestate))
    return Translate(job, std::nullopt);
  WEFT_ASSIGN(std::vector<File> files, RestateAllSources(job));
  for (File& file : files) {
    WEFT_TRY(job.output.BeginFile(file.suffix));
    WEFT_TRY(WriteFile(job, file));
  }
  return {};
}

// The source to write back: the only one of that type, or the last of several.
std::optional<size_t> ChooseSource(const ExportJob& job, Type type) {
  if (!job.subgraph.whole()) return std::nullopt;
  const auto& sources = job.subgraph.graph().info().sources();
  std::optional<size_t> chosen;
  for (int index = 0; index < sources.size(); ++index) {
    const std::optional<Type> own = TypeOfSource(sources[index]);
    if (own != type) continue;
    if (!CanRestate(sources[index])) return std::nullopt;
    // Several are merged, unless one builds on the others or only a schema describes them.
    const bool includes =
        HoldsSequences(type) && !NeededReferences(type, ReferencesOf(sources[index])).empty();
    if (chosen && !includes && type != Type::kOther) return std::nullopt;
    chosen = index;
  }
  return chosen;
}

Status WriteOneFile(const ExportJob& job, std::optional<Type> type) {
  if (const std::optional<size_t> source = type ? ChooseSource(job, *type) : std::nullopt) {
    WEFT_ASSIGN(File file, RestateSource(job, *source));
    return WriteFile(job, file);
  }
  return Translate(job, type == Type::kOther ? std::nullopt : type);
}

}  // namespace
}  // namespace vgp

Status WriteVgp(const ExportJob& job) {
  if (job.format != vgp::kFormat) return vgp::WriteOneFile(job, vgp::TypeOf(job.format));
  if (!job.options.file_prefix().empty()) return vgp::WriteAllFiles(job);
  // Files are imported after those that they refer to, so the last is the one that was asked for.
  const auto& sources = job.subgraph.graph().info().sources();
  return vgp::WriteOneFile(job,
                           sources.empty() ? std::nullopt : vgp::TypeOfSource(*sources.rbegin()));
}

}  // namespace weft
