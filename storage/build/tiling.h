// The final ids of segments, which decide what shares a tile.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "storage/build/staged_graph.h"

namespace weft {

// "Staged" ids are those given at first sight; the rest are final.
class Tiling {
 public:
  // Grows each tile breadth-first, and seeds the next from its frontier, so that a path stays in a
  // tile for many steps whatever the order of the file. A graph that keeps segment order
  // stays in the order of definition.
  Tiling(const StagedGraph& graph, uint32_t tile_segments);

  SegmentId segment_count() const { return static_cast<SegmentId>(staged_.size()); }
  TileId tile_count() const {
    return static_cast<TileId>((staged_.size() + tile_segments() - 1) >> shift_);
  }
  uint32_t tile_segments() const { return uint32_t{1} << shift_; }
  TileId TileOf(SegmentId id) const { return id >> shift_; }
  SegmentId FirstOf(TileId tile) const { return tile << shift_; }
  uint32_t SizeOf(TileId tile) const {
    return std::min(tile_segments(), segment_count() - FirstOf(tile));
  }

  SegmentId Final(SegmentId staged) const { return final_[staged]; }
  Handle Final(Handle staged) const { return {final_[staged.segment()], staged.reverse()}; }
  SegmentId Staged(SegmentId id) const { return staged_[id]; }
  std::span<const SegmentId> StagedIdsOf(TileId tile) const {
    return {staged_.data() + FirstOf(tile), SizeOf(tile)};
  }

 private:
  uint32_t shift_;
  std::vector<SegmentId> staged_;
  std::vector<SegmentId> final_;
};

}  // namespace weft
