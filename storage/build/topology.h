// What cutting paths into pieces needs to know of the graph, by final id.
#pragma once

#include <algorithm>
#include <atomic>
#include <optional>
#include <vector>

#include "storage/build/tiling.h"
#include "storage/encoding/step_table.h"
#include "storage/encoding/tile_arcs.h"

namespace weft {

// A distance between two segments, such that no overlap is longer than either.
inline int64_t ClampDistance(int64_t distance, uint64_t first_length, uint64_t second_length) {
  return std::max(distance, -static_cast<int64_t>(std::min(first_length, second_length)));
}

// Thread-safe once every tile is set.
class Topology {
 public:
  Topology(const SegmentTable& segments, const Tiling& tiling);

  void SetTile(TileId tile, const TileArcs& arcs);

  const StepTable& table(TileId tile) const { return tiles_[tile].table; }
  // The distance of the dovetail or gap between two handles, if there is one.
  std::optional<int64_t> Distance(Handle from, Handle to, ArcKind kind) const;

  uint64_t length(SegmentId id) const { return lengths_[id]; }
  bool visited(SegmentId id) const { return visited_[id].load(std::memory_order_relaxed); }
  void MarkVisited(SegmentId id) { visited_[id].store(true, std::memory_order_relaxed); }

 private:
  // An arc that the step table lacks: a gap, or a dovetail to another tile.
  struct Exit {
    Handle from;
    Arc arc;
  };
  struct Tile {
    StepTable table;
    std::vector<Exit> exits;  // By source, target and kind.
  };

  const Tiling& tiling_;
  std::vector<Tile> tiles_;
  std::vector<uint64_t> lengths_;
  std::vector<std::atomic<bool>> visited_;
};

}  // namespace weft
