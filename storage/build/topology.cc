#include "storage/build/topology.h"

#include <tuple>

namespace weft {

Topology::Topology(const SegmentTable& segments, const Tiling& tiling)
    : tiling_(tiling),
      tiles_(tiling.tile_count()),
      lengths_(tiling.segment_count()),
      visited_(tiling.segment_count()) {
  for (SegmentId id = 0; id < tiling.segment_count(); ++id)
    lengths_[id] = segments.length(tiling.Staged(id));
}

void Topology::SetTile(TileId tile, const TileArcs& arcs) {
  tiles_[tile].table = StepTable(arcs);
  for (uint32_t local = 0; local < 2 * arcs.segment_count(); ++local) {
    const Handle from = Handle::FromBits(2 * arcs.first_id() + local);
    for (const Arc& arc : arcs.From(from)) {
      const bool leaves =
          arc.kind == ArcKind::kDovetail && tiling_.TileOf(arc.to.segment()) != tile;
      if (leaves || arc.kind == ArcKind::kGap) tiles_[tile].exits.push_back({from, arc});
    }
  }
}

std::optional<int64_t> Topology::Distance(Handle from, Handle to, ArcKind kind) const {
  const TileId tile_id = tiling_.TileOf(from.segment());
  const Tile& tile = tiles_[tile_id];
  if (kind == ArcKind::kDovetail && tiling_.TileOf(to.segment()) == tile_id) {
    const uint32_t first = 2 * tiling_.FirstOf(tile_id);
    const uint32_t arc = tile.table.FindArc(
        tile.table.ForkAt(static_cast<LocalHandle>(from.bits() - first)), to.bits() - first);
    if (arc == StepTable::kNoArc) return std::nullopt;
    return -static_cast<int64_t>(tile.table.Overlap(arc));
  }
  const auto key_of = [](const Exit& exit) {
    return std::tuple(exit.from, exit.arc.to, exit.arc.kind);
  };
  const auto found = std::ranges::lower_bound(tile.exits, std::tuple(from, to, kind), {}, key_of);
  if (found == tile.exits.end() || key_of(*found) != std::tuple(from, to, kind))
    return std::nullopt;
  return found->arc.distance;
}

}  // namespace weft
