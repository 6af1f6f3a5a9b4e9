#include "server/query/select/segment_set.h"

#include <algorithm>
#include <utility>

namespace weft {

bool SegmentSet::Insert(SegmentId id) {
  return std::exchange(MutableMask(graph_->TileOf(id))[graph_->IndexInTile(id)], 1) == 0;
}

void SegmentSet::InsertAll(const SegmentSet& other) {
  for (const auto& [tile, added] : other.masks_) {
    const std::span<uint8_t> mask = MutableMask(tile);
    for (size_t index = 0; index < mask.size(); ++index) mask[index] |= added[index];
  }
}

bool SegmentSet::Contains(SegmentId id) const {
  const std::span<const uint8_t> mask = Mask(graph_->TileOf(id));
  return !mask.empty() && mask[graph_->IndexInTile(id)] != 0;
}

std::span<const uint8_t> SegmentSet::Mask(TileId tile) const {
  const auto found = masks_.find(tile);
  return found == masks_.end() ? std::span<const uint8_t>() : found->second;
}

std::span<uint8_t> SegmentSet::MutableMask(TileId tile) {
  return masks_.try_emplace(tile, graph_->SizeOf(tile), 0).first->second;
}

std::vector<TileId> SegmentSet::Tiles() const {
  std::vector<TileId> tiles;
  for (const auto& [tile, mask] : masks_) {
    if (std::ranges::find(mask, 1) != mask.end()) tiles.push_back(tile);
  }
  std::ranges::sort(tiles);
  return tiles;
}

std::vector<SegmentId> SegmentSet::Ids() const {
  std::vector<SegmentId> ids;
  for (const TileId tile : Tiles()) {
    const std::span<const uint8_t> mask = Mask(tile);
    for (uint32_t index = 0; index < mask.size(); ++index) {
      if (mask[index] != 0) ids.push_back(graph_->FirstOf(tile) + index);
    }
  }
  return ids;
}

}  // namespace weft
