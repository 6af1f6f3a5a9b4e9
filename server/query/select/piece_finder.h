#pragma once

#include <memory>
#include <vector>

#include "storage/read/graph.h"

namespace weft {

// Follows paths from tile to tile. Haplotypes travel together, so it looks in the tiles that it met
// last before it asks a path's own index. Not thread-safe.
class PieceFinder {
 public:
  // Valid until the next Find.
  struct Found {
    const TileWalks& tile;
    const Piece& piece;
  };

  explicit PieceFinder(const Graph& graph) : graph_(graph) {}

  // The piece that holds a step, which must exist.
  Result<Found> Find(PathId path, uint64_t step);
  // All steps of a piece. Valid until the next call of either function.
  Result<Stretch> Decode(Found found);

 private:
  const Graph& graph_;
  std::vector<std::shared_ptr<const TileWalks>> recent_;  // The latest first.
  std::vector<LocalHandle> steps_;
};

}  // namespace weft
