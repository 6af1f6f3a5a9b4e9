#include "server/query/path/placed_steps.h"

#include "server/query/select/step_cursor.h"
#include "storage/read/paths.h"

namespace weft {

Status ForEachStepOver(const Graph& graph, PathId path, Range offsets,
                       Visitor<const PlacedStep&> visit) {
  WEFT_ASSIGN(const Range steps, StepsOverlapping(graph, path, offsets));
  return ForEachStretch(graph, path, steps, [&](const Stretch& stretch) -> Status {
    for (StepCursor step(stretch); !step.done(); step.Next())
      WEFT_TRY(visit({step.handle(), step.offsets()}));
    return {};
  });
}

Status ForEachPieceIn(const Graph& graph, TileId tile, const PathFilter& filter,
                      Visitor<PathId, const Stretch&> visit) {
  if (filter.none() || graph.path_count() == 0) return {};
  if (filter.all()) {
    WEFT_ASSIGN(const auto steps, graph.Steps(tile));
    for (const Piece& piece : steps->pieces())
      WEFT_TRY(visit(piece.path, Stretch::Of(steps->walks(), piece, steps->StepsOf(piece))));
    return {};
  }
  WEFT_ASSIGN(const auto walks, graph.Walks(tile));
  std::vector<LocalHandle> steps;
  const auto visit_piece = [&](const Piece& piece) -> Status {
    steps.resize(piece.step_count);
    WEFT_TRY(walks->Decode(piece.route, steps));
    return visit(piece.path, Stretch::Of(*walks, piece, steps));
  };
  // Search the longer of the two sorted lists for the items of the shorter.
  if (filter.ids().size() < walks->pieces.pieces().size()) {
    for (const PathId path : filter.ids()) {
      for (const Piece& piece : walks->pieces.PiecesOf(path)) WEFT_TRY(visit_piece(piece));
    }
    return {};
  }
  for (const Piece& piece : walks->pieces.pieces()) {
    if (filter.Contains(piece.path)) WEFT_TRY(visit_piece(piece));
  }
  return {};
}

}  // namespace weft
