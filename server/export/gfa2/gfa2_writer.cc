#include "server/export/gfa2/gfa2_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "server/export/gfa2/connection_writer.h"
#include "server/export/gfa2/lines.h"
#include "server/export/gfa2/path_writer.h"
#include "storage/model/text.h"

namespace weft {
namespace {

// Whether the export is all of a graph that came from its format.
Result<bool> RestatesGfa2Source(const ExportJob& job) {
  const v1::GraphInfo& info = job.subgraph.graph().info();
  const auto is_own = [&](const v1::Source& source) { return source.format() == job.format; };
  const auto fits = [&](const v1::Source& source) {
    return is_own(source) || source.format() == "fasta";
  };
  if (!job.subgraph.whole() || std::ranges::none_of(info.sources(), is_own) ||
      !std::ranges::all_of(info.sources(), fits)) {
    return false;
  }
  uint64_t runs = 0;
  WEFT_TRY(job.subgraph.ForEachRun([&](const PathRun&) {
    ++runs;
    return job.context.Poll();
  }));
  return runs == info.counts().paths();
}

}  // namespace

Status LoseStatedLengths(const ExportJob& job) {
  const Graph& graph = job.subgraph.graph();
  const auto states_lengths = [](const v1::Source& source) {
    return source.format() == "gfa2" || source.format() == "daf";
  };
  if (std::ranges::none_of(graph.info().sources(), states_lengths)) return {};
  WEFT_ASSIGN(const bool verbatim, RestatesGfa2Source(job));
  if (verbatim) return {};
  SegmentReader reader(graph);
  v1::Segment segment;
  return job.subgraph.ForEachSegment([&](SegmentId id) -> Status {
    WEFT_ASSIGN(const bool has_record, reader.Has(id, kRecordDetails));
    if (!has_record) return {};
    WEFT_TRY(reader.Read(id, segment));
    const std::optional<std::string_view> stated = FindHint(segment.hints(), gfa2::kLengthHint);
    if (stated && ParseUnsigned(*stated) != segment.length())
      job.losses.Add("stated lengths that differ from the sequence");
    return job.context.Poll();
  });
}

Status WriteGfa2(const ExportJob& job) {
  WEFT_ASSIGN(const bool verbatim, RestatesGfa2Source(job));
  if (job.subgraph.graph().segment_count() == 0 && !verbatim) {
    return Status::Unsupported(
        fmt::format("the graph has no segments, so {} can express nothing of it", job.format));
  }
  gfa2::Document document(job, job.format == "daf" ? gfa2::Dialect::kDaf : gfa2::Dialect::kGfa2,
                          verbatim);
  WEFT_TRY(gfa2::WriteHeaders(document));
  WEFT_TRY(gfa2::WriteSegments(document));
  WEFT_TRY(gfa2::WriteFragments(document));
  WEFT_ASSIGN(const std::vector<std::string> path_ids, gfa2::NamePaths(document));
  gfa2::ConnectionWriter connections(document, !path_ids.empty());
  WEFT_TRY(connections.WriteAll());
  WEFT_TRY(gfa2::WritePaths(document, path_ids, connections));
  WEFT_TRY(gfa2::WriteGroups(document));
  WEFT_TRY(gfa2::WriteCustomLines(document));
  for (const v1::RecordKind kind :
       {v1::RECORD_KIND_RELATION, v1::RECORD_KIND_FEATURE, v1::RECORD_KIND_MAP}) {
    WEFT_TRY(job.losses.AddAll(job.subgraph, kind));
  }
  return {};
}

}  // namespace weft
