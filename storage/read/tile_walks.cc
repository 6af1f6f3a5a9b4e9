#include "storage/read/tile_walks.h"

#include "storage/encoding/bytes.h"

namespace weft {
namespace {

uint64_t TotalLength(const TileSegments& segments, std::span<const LocalHandle> steps) {
  uint64_t total = 0;
#pragma GCC unroll 4
  for (const LocalHandle step : steps) total += segments.length(step / 2);
  return total;
}

}  // namespace

Status TileWalks::Decode(uint32_t route, std::span<LocalHandle> steps) const {
  const TilePieces::Route stored = pieces.route(route);
  if (table.Decode(stored.first, stored.choices, steps)) return {};
  return Status::DataLoss("a path piece does not follow its tile's links");
}

// What is shared counts too: this keeps it alive after the cache has let it go.
size_t TileWalks::MemoryBytes() const {
  return segments->MemoryBytes() + table.MemoryBytes() + pieces.MemoryBytes();
}

Result<TileSteps> TileSteps::Decode(std::shared_ptr<const TileWalks> walks) {
  TileSteps tile;
  const uint32_t route_count = walks->pieces.route_count();
  tile.route_starts_.resize(size_t{route_count} + 1);
  for (uint32_t route = 0; route < route_count; ++route) {
    tile.route_starts_[route + 1] =
        tile.route_starts_[route] + walks->pieces.route(route).step_count;
  }
  tile.steps_.resize(tile.route_starts_.back());
  LocalHandle* steps = tile.steps_.data();
  for (uint32_t route = 0; route < route_count; ++route) {
    WEFT_TRY(walks->Decode(
        route, {steps + tile.route_starts_[route], steps + tile.route_starts_[route + 1]}));
  }
  tile.walks_ = std::move(walks);
  return tile;
}

size_t TileSteps::MemoryBytes() const {
  return walks_->MemoryBytes() + HeapBytes(route_starts_, steps_);
}

Stretch Stretch::Slice(size_t begin, size_t end) const {
  Stretch slice{tile, steps.subspan(begin, end - begin), first_step + begin, offsets,
                begin == 0 ? entry : Entry::kEdge};
  slice.offsets.begin += TotalLength(*tile->segments, steps.first(begin));
  slice.offsets.end -= TotalLength(*tile->segments, steps.subspan(end));
  if (tile->table.blunt()) return slice;
  for (size_t i = 1; i <= begin; ++i) slice.offsets.begin -= OverlapAt(i);
  for (size_t i = end; i < steps.size(); ++i) slice.offsets.end += OverlapAt(i);
  return slice;
}

}  // namespace weft
