#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <span>
#include <vector>

#include "storage/read/graph.h"

namespace weft {

// A set of segments, as one byte for each segment of each tile that it touches, so that a tile's
// steps can be tested with one load each.
class SegmentSet {
 public:
  // `graph` must outlive the set.
  explicit SegmentSet(const Graph& graph) : graph_(&graph) {}

  // False if it was there already.
  bool Insert(SegmentId id);
  void InsertAll(const SegmentSet& other);
  void Erase(SegmentId id) { MutableMask(graph_->TileOf(id))[graph_->IndexInTile(id)] = 0; }
  bool Contains(SegmentId id) const;

  // 1 for each member, by index in the tile. Empty for a tile that was never touched.
  std::span<const uint8_t> Mask(TileId tile) const;
  // Stays valid while other tiles are added.
  std::span<uint8_t> MutableMask(TileId tile);

  // Both ascend. A tile is listed if it has a member.
  std::vector<TileId> Tiles() const;
  std::vector<SegmentId> Ids() const;

 private:
  const Graph* graph_;
  absl::flat_hash_map<TileId, std::vector<uint8_t>> masks_;
};

}  // namespace weft
