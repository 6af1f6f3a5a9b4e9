#include "server/export/gfa/gfa_writer.h"

#include "server/export/gfa/lines.h"

namespace weft {
namespace {

Status CountRecordsWithoutLines(const ExportJob& job) {
  WEFT_TRY(job.subgraph.ForEachGroup([&](const v1::Group& group) {
    job.losses.Add("groups", group.has_path() || group.derived() ? 0 : 1);
    return Status();
  }));
  for (const v1::RecordKind kind :
       {v1::RECORD_KIND_RELATION, v1::RECORD_KIND_FEATURE, v1::RECORD_KIND_MAP}) {
    WEFT_TRY(job.losses.AddAll(job.subgraph, kind));
  }
  return {};
}

}  // namespace

Status WriteGfa(const ExportJob& job) {
  WEFT_ASSIGN(const gfa::Dialect dialect, gfa::ChooseDialect(job));
  if (job.subgraph.graph().segment_count() == 0 && !dialect.from_gfa) {
    return Status::Unsupported("the graph has no segments, so GFA can express nothing of it");
  }
  gfa::Document document(job, dialect);
  for (const auto write : {gfa::WriteHeaders, gfa::WriteSegments, gfa::WriteEdges, gfa::WriteJumps,
                           gfa::WritePlacements, gfa::WritePaths, gfa::WriteUnknownLines}) {
    WEFT_TRY(write(document));
  }
  return CountRecordsWithoutLines(job);
}

}  // namespace weft
