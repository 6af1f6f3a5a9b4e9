// Adjacency: where each oriented segment of a tile leads.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "storage/encoding/tile_links.h"
#include "storage/model/handle.h"

namespace weft {

struct Arc {
  Handle to;
  ArcKind kind = ArcKind::kDovetail;
  // From the end of the source to the start of `to`: minus the overlap, or a gap's distance.
  int64_t distance = 0;
};

// Each link a->b gives the arcs a->b and b'->a'. Links between the same two handles give one arc
// of each kind, with the distance of the first link written in that direction, or else of the
// first. Derived from TileLinks, never stored. Immutable.
class TileArcs {
 public:
  TileArcs(const TileLinks& links, SegmentId first_id, uint32_t segment_count);

  // The arcs that leave the end of `from`, a handle of this tile, ordered by target, then kind.
  std::span<const Arc> From(Handle from) const {
    const uint32_t local = from.bits() - 2 * first_id_;
    return {arcs_.data() + starts_[local], arcs_.data() + starts_[local + 1]};
  }

  SegmentId first_id() const { return first_id_; }
  uint32_t segment_count() const { return static_cast<uint32_t>(starts_.size() / 2); }
  size_t MemoryBytes() const;

 private:
  SegmentId first_id_;
  std::vector<uint32_t> starts_;
  std::vector<Arc> arcs_;
};

}  // namespace weft
