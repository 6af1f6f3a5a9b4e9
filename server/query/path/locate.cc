#include <fmt/core.h>

#include <algorithm>

#include "server/query/path/loci.h"
#include "server/query/path/placed_steps.h"
#include "server/query/path/queries.h"
#include "server/query/select/step_cursor.h"
#include "storage/model/text.h"
#include "storage/read/paths.h"

namespace weft {
namespace {

// Emits `row` for each visit, and tells whether there was any.
Result<bool> EmitVisits(const Graph& graph, SegmentId segment, const PathFilter& filter,
                        v1::LocateRow& row, Visitor<const v1::LocateRow&> emit) {
  const uint32_t index = graph.IndexInTile(segment);
  const auto is_visit = [index](LocalHandle step) { return step / 2U == index; };
  bool visited = false;
  const auto emit_visits = [&](PathId path, const Stretch& piece) -> Status {
    auto left = std::ranges::count_if(piece.steps, is_visit);
    if (left == 0) return {};
    visited = true;
    WEFT_ASSIGN(const auto record, ReadPath(graph, path));
    for (StepCursor step(piece); left > 0; step.Next()) {
      if (!is_visit(step.local())) continue;
      --left;
      paths::SetLocus(*record, step.offsets(), step.handle().reverse(), *row.mutable_locus());
      row.set_step(step.number());
      WEFT_TRY(emit(row));
    }
    return {};
  };
  WEFT_TRY(ForEachPieceIn(graph, graph.TileOf(segment), filter, emit_visits));
  return visited;
}

}  // namespace

Status QueryLocate(QueryContext& context, const v1::LocateRequest& request,
                   Visitor<const v1::LocateRow&> emit) {
  if (request.segments().empty()) return Status::InvalidInput("name at least one segment");
  const Graph& graph = context.graph();
  WEFT_ASSIGN(const PathFilter filter, PathFilter::Of(graph, request.samples(), request.paths()));
  v1::LocateRow row;
  for (const std::string& name : request.segments()) {
    WEFT_TRY(context.Poll());
    WEFT_ASSIGN(const SegmentId segment, graph.RequireSegment(name));
    row.set_segment(name);
    WEFT_ASSIGN(const bool visited, EmitVisits(graph, segment, filter, row, emit));
    if (!visited) {
      context.Warn("not-visited", fmt::format("no {}path visits segment \"{}\"",
                                              filter.all() ? "" : "chosen ", Excerpt(name)));
    }
    row.set_input(row.input() + 1);
  }
  return {};
}

}  // namespace weft
