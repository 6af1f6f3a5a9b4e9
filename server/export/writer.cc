#include "server/export/writer.h"

#include "storage/read/segment_reader.h"

namespace weft {
namespace {

Result<uint64_t> CountUnderivedSegments(const Subgraph& subgraph) {
  SegmentReader reader(subgraph.graph());
  v1::Segment segment;
  uint64_t count = 0;
  WEFT_TRY(subgraph.ForEachSegment([&](SegmentId id) {
    WEFT_TRY(reader.Read(id, segment));
    count += segment.placeholder() || segment.derived() ? 0 : 1;
    return Status();
  }));
  return count;
}

}  // namespace

void Losses::Add(std::string_view kind, uint64_t count) {
  if (count == 0) return;
  const auto found = counts_.find(kind);
  (found != counts_.end() ? found->second : counts_[std::string(kind)]) += count;
}

Status Losses::AddAll(const Subgraph& subgraph, v1::RecordKind kind) {
  const auto lose = [this](std::string_view name) {
    return [this, name](const auto& record) {
      Add(name, record.derived() ? 0 : 1);
      return Status();
    };
  };
  switch (kind) {
    case v1::RECORD_KIND_SEGMENT: {
      WEFT_ASSIGN(const uint64_t count, CountUnderivedSegments(subgraph));
      Add("segments", count);
      return {};
    }
    case v1::RECORD_KIND_EDGE:
      WEFT_TRY(subgraph.ForEachLink([this](const LinkView&) {
        Add("edges");
        return Status();
      }));
      return subgraph.ForEachEdgeRecord(lose("edges"));
    case v1::RECORD_KIND_PATH:
      return subgraph.ForEachRun([&](const PathRun& run) { return lose("paths")(run.record); });
    case v1::RECORD_KIND_GAP:
      return subgraph.ForEachGap(lose("gaps"));
    case v1::RECORD_KIND_PLACEMENT:
      return subgraph.ForEachPlacement(lose("placements"));
    case v1::RECORD_KIND_GROUP:
      return subgraph.ForEachGroup(lose("groups"));
    case v1::RECORD_KIND_RELATION:
      return subgraph.ForEachRelation(lose("relations"));
    case v1::RECORD_KIND_CONSTRAINT:
      return subgraph.ForEachConstraint(lose("constraints"));
    case v1::RECORD_KIND_FEATURE:
      return subgraph.ForEachFeature(lose("features"));
    case v1::RECORD_KIND_MAP:
      return subgraph.ForEachMap(lose("maps"));
    case v1::RECORD_KIND_NOTE:
      return subgraph.ForEachNote(lose("notes"));
    default:
      return {};
  }
}

}  // namespace weft
