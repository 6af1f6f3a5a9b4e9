#include "server/export/gfa/dialect.h"

#include <algorithm>

#include "server/export/gfa/constraint_gaps.h"

namespace weft::gfa {
namespace {

bool ComesFromGfa(const v1::GraphInfo& info) {
  return info.source_format() == "gfa" &&
         std::ranges::all_of(info.sources(), [](const v1::Source& source) {
           return source.format() == "gfa" || source.format() == "fasta";
         });
}

Result<bool> HasWalks(const Subgraph& subgraph) {
  bool found = false;
  if (subgraph.graph().info().walks() == 0) return found;
  WEFT_TRY(subgraph.ForEachRun([&](const PathRun& run) {
    found = found || run.record.kind() == v1::Path::KIND_WALK;
    return Status();
  }));
  return found;
}

Result<bool> HasJumps(const Subgraph& subgraph) {
  bool found = false;
  const auto find = [&](const v1::Gap&) {
    found = true;
    return Status();
  };
  WEFT_TRY(subgraph.ForEachGap(find));
  Losses ignored;
  if (!found) WEFT_TRY(ForEachConstraintGap(subgraph, ignored, find));
  if (found || subgraph.graph().info().jumps() == 0) return found;
  WEFT_TRY(subgraph.ForEachRun([&](const PathRun& run) {
    return subgraph.ForEachStretch(run, [&](const Stretch& stretch) {
      found = found || (stretch.entry == Entry::kGap && stretch.first_step > run.steps.begin);
      return Status();
    });
  }));
  return found;
}

}  // namespace

Result<Dialect> ChooseDialect(const ExportJob& job) {
  Dialect dialect;
  dialect.from_gfa = ComesFromGfa(job.subgraph.graph().info());
  if (job.format != "gfa") {
    dialect.version = job.format.substr(std::string_view("gfa").size());
    dialect.walks = dialect.version != "1.0";
    dialect.jumps = dialect.version == "1.2";
    dialect.read_lines = false;
    return dialect;
  }
  dialect.verbatim = dialect.from_gfa && job.subgraph.whole();
  if (dialect.verbatim) return dialect;
  WEFT_ASSIGN(dialect.walks, HasWalks(job.subgraph));
  WEFT_ASSIGN(const bool has_jumps, HasJumps(job.subgraph));
  dialect.version = has_jumps ? "1.2" : dialect.walks ? "1.1" : "1.0";
  return dialect;
}

}  // namespace weft::gfa
