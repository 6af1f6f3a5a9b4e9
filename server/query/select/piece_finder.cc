#include "server/query/select/piece_finder.h"

#include <algorithm>
#include <utility>

#include "storage/read/paths.h"

namespace weft {

Result<PieceFinder::Found> PieceFinder::Find(PathId path, uint64_t step) {
  constexpr size_t kRecentTiles = 32;
  for (auto tile = recent_.begin(); tile != recent_.end(); ++tile) {
    if (const Piece* piece = (*tile)->pieces.Find(path, step)) {
      std::rotate(recent_.begin(), tile, tile + 1);
      return Found{*recent_.front(), *piece};
    }
  }
  TileId tile = 0;
  WEFT_TRY(ForEachStretch(graph_, path, {step, step + 1}, [&](const Stretch& stretch) {
    tile = graph_.TileOf(stretch.tile->segments->first_id());
    return Status();
  }));
  WEFT_ASSIGN(std::shared_ptr<const TileWalks> walks, graph_.Walks(tile));
  const Piece* piece = walks->pieces.Find(path, step);
  if (piece == nullptr) return Status::DataLoss("a path's index points to the wrong tile");
  if (recent_.size() == kRecentTiles) recent_.pop_back();
  recent_.insert(recent_.begin(), std::move(walks));
  return Found{*recent_.front(), *piece};
}

Result<Stretch> PieceFinder::Decode(Found found) {
  steps_.resize(found.piece.step_count);
  WEFT_TRY(found.tile.Decode(found.piece.route, steps_));
  return Stretch::Of(found.tile, found.piece, steps_);
}

}  // namespace weft
