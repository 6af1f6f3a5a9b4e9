#include "storage/read/replay.h"

#include <vector>

#include "storage/read/edge_reader.h"
#include "storage/read/paths.h"
#include "storage/read/records.h"
#include "storage/read/segment_reader.h"

namespace weft {
namespace {

// Segments go first, in order, into an empty sink, so each keeps its id there.
Status ReplaySegment(SegmentReader& reader, SegmentId id, GraphSink& sink) {
  v1::Segment segment;
  WEFT_TRY(reader.Read(id, segment));
  WEFT_ASSIGN(const SegmentId new_id, sink.Intern(segment.name()));
  if (new_id != id) return Status::DataLoss("two segments have one name");
  WEFT_TRY(reader.ForEachBaseChunk(
      id, {0, segment.length()}, [&](std::string_view bases) { return sink.AppendBases(bases); }));
  WEFT_ASSIGN(const bool only_supplied, reader.Has(id, kOnlySupplied));
  if (only_supplied) return sink.SupplyBases(segment);
  WEFT_ASSIGN(const bool has_record, reader.Has(id, kRecordDetails));
  if (has_record || segment.placeholder()) return sink.AddSegment(segment);
  WEFT_ASSIGN(const std::string_view tags, reader.Details(id));
  return sink.AddPlainSegment(
      id, segment.has_length() ? std::optional(segment.length()) : std::nullopt, tags);
}

Status ReplayPath(const Graph& graph, PathId id, const v1::Path& path, GraphSink& sink) {
  sink.BeginPath();
  std::vector<Handle> steps;
  WEFT_TRY(ForEachStretch(graph, id, {0, path.step_count()}, [&](const Stretch& stretch) {
    if (stretch.entry == Entry::kGap) WEFT_TRY(sink.AddJump());
    steps.clear();
    for (const LocalHandle step : stretch.steps)
      steps.push_back(stretch.tile->segments->Global(step));
    return sink.AddSteps(steps);
  }));
  WEFT_TRY(ForEachStatedJoin(
      graph, id, {0, path.stated_join_count()},
      [&](std::string_view text, uint64_t count) { return sink.AddJoins(text, count); }));
  return sink.EndPath(path);
}

template <typename Record, typename... Others>
Status ReplayRecords(const Graph& graph, GraphSink& sink) {
  WEFT_TRY(ForEachRecord<Record>(graph,
                                 [&](uint64_t, const Record& record) { return sink.Add(record); }));
  if constexpr (sizeof...(Others) > 0) return ReplayRecords<Others...>(graph, sink);
  return {};
}

}  // namespace

Status ReplayGraph(const Graph& graph, GraphSink& sink, Visitor<> poll) {
  if (graph.info().keeps_segment_order()) sink.KeepSegmentOrder();
  SegmentReader reader(graph);
  for (SegmentId id = 0; id < graph.segment_count(); ++id) {
    WEFT_TRY(poll());
    WEFT_TRY(ReplaySegment(reader, id, sink));
  }
  for (TileId tile = 0; tile < graph.tile_count(); ++tile) {
    WEFT_TRY(ForEachLinkOfTile(graph, tile, [&](const LinkView& link) {
      return sink.AddLink(link.from, link.to, link.overlap, link.tags);
    }));
  }
  WEFT_TRY((ReplayRecords<v1::Edge, v1::Gap, v1::Placement, v1::Group, v1::Relation, v1::Constraint,
                          v1::Feature, v1::Map, v1::Note>(graph, sink)));
  WEFT_TRY(ForEachRecord<v1::Path>(graph, [&](uint64_t id, const v1::Path& path) {
    WEFT_TRY(poll());
    return ReplayPath(graph, static_cast<PathId>(id), path, sink);
  }));
  for (const v1::Source& source : graph.info().sources()) sink.EndSource(source);
  return {};
}

}  // namespace weft
