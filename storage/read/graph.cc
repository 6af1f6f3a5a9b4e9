#include "storage/read/graph.h"

#include <fmt/core.h>

#include <bit>

#include "storage/encoding/keys.h"
#include "storage/encoding/name_block.h"
#include "storage/encoding/packed_bases.h"
#include "storage/model/text.h"

namespace weft {
namespace {

// Cache keys for what is derived rather than stored.
constexpr auto kArcsFamily = static_cast<Family>('a');
constexpr auto kStepsFamily = static_cast<Family>('s');

Result<v1::GraphInfo> ReadInfo(const Store& store) {
  WEFT_ASSIGN(const std::string value, store.Get(InfoKey()));
  v1::GraphInfo info;
  if (!info.ParseFromString(value))
    return Status::DataLoss("the graph's description is unreadable");
  if (info.format_version() > kFormatVersion) {
    return Status::Unsupported(
        fmt::format("the graph is stored in format version {}, but this Weft reads up to version "
                    "{}; upgrade Weft",
                    info.format_version(), kFormatVersion));
  }
  if (!std::has_single_bit(info.tile_segments()) || info.tile_segments() > kMaxTileSegments ||
      info.counts().segments() + info.placeholders() > kMaxSegments) {
    return Status::DataLoss("the graph's description is inconsistent");
  }
  return info;
}

// The block of the name index that would hold `name`, or else nothing.
Result<std::string> NameBlockFor(const Store& store, std::string_view name) {
  Cursor cursor = store.NewCursor();
  WEFT_ASSIGN(const bool found, cursor.Seek(SegmentNameKey(name)));
  if (!found || !cursor.key().starts_with(static_cast<char>(Family::kSegmentNames)))
    return std::string();
  return std::string(cursor.value());
}

}  // namespace

Graph::Graph(std::unique_ptr<Store> store, v1::GraphInfo info)
    : store_(std::move(store)),
      info_(std::move(info)),
      segment_count_(static_cast<SegmentId>(info_.counts().segments() + info_.placeholders())),
      tile_shift_(std::countr_zero(info_.tile_segments())) {}

Graph::Shared<Graph> Graph::Open(const std::filesystem::path& directory,
                                 std::shared_ptr<ReadCache> cache) {
  WEFT_ASSIGN(std::unique_ptr<Store> store, Store::Open(directory, std::move(cache)));
  WEFT_ASSIGN(v1::GraphInfo info, ReadInfo(*store));
  return std::shared_ptr<const Graph>(new Graph(std::move(store), std::move(info)));
}

Status Graph::CheckTile(TileId tile) const {
  if (tile < tile_count()) return {};
  return Status::DataLoss(
      fmt::format("tile {} is referred to, but there are {}", tile, tile_count()));
}

Graph::Shared<TileSegments> Graph::Segments(TileId tile) const {
  const std::string key = TileKey(Family::kSegments, tile);
  return store_->Cached<TileSegments>(key, [&]() -> Result<TileSegments> {
    WEFT_TRY(CheckTile(tile));
    WEFT_ASSIGN(const std::string value, store_->Get(key));
    return TileSegments::Decode(value, FirstOf(tile), SizeOf(tile));
  });
}

Graph::Shared<TileLinks> Graph::Links(TileId tile) const {
  const std::string key = TileKey(Family::kLinks, tile);
  return store_->Cached<TileLinks>(key, [&]() -> Result<TileLinks> {
    WEFT_TRY(CheckTile(tile));
    WEFT_ASSIGN(const std::string value, store_->Get(key));
    return TileLinks::Decode(value, segment_count_);
  });
}

Graph::Shared<TileArcs> Graph::Arcs(TileId tile) const {
  return store_->Cached<TileArcs>(TileKey(kArcsFamily, tile), [&]() -> Result<TileArcs> {
    WEFT_ASSIGN(const auto links, Links(tile));
    return TileArcs(*links, FirstOf(tile), SizeOf(tile));
  });
}

Graph::Shared<TileWalks> Graph::Walks(TileId tile) const {
  const std::string key = TileKey(Family::kPieces, tile);
  return store_->Cached<TileWalks>(key, [&]() -> Result<TileWalks> {
    TileWalks walks;
    WEFT_ASSIGN(walks.segments, Segments(tile));
    WEFT_ASSIGN(const std::string value, store_->Get(key));
    WEFT_ASSIGN(walks.pieces, TilePieces::Decode(value, SizeOf(tile)));
    if (walks.pieces.pieces().empty()) return walks;
    if (walks.pieces.pieces().back().path >= path_count())
      return Status::DataLoss("a piece belongs to no path");
    WEFT_ASSIGN(const auto links, Links(tile));
    walks.table = StepTable(TileArcs(*links, FirstOf(tile), SizeOf(tile)));
    return walks;
  });
}

Graph::Shared<TileSteps> Graph::Steps(TileId tile) const {
  return store_->Cached<TileSteps>(TileKey(kStepsFamily, tile), [&]() -> Result<TileSteps> {
    WEFT_ASSIGN(auto walks, Walks(tile));
    return TileSteps::Decode(std::move(walks));
  });
}

Graph::Shared<std::string> Graph::BaseChunk(TileId tile, uint64_t chunk, Reuse reuse) const {
  const std::string key = ChunkKey(Family::kBases, tile, chunk);
  const auto load = [&]() -> Result<std::string> {
    WEFT_ASSIGN(const std::string value, store_->Get(key));
    return UnpackBases(value);
  };
  return store_->Cached<std::string>(key, load, reuse);
}

Graph::Shared<std::string> Graph::DetailChunk(TileId tile, uint64_t chunk, Reuse reuse) const {
  const std::string key = ChunkKey(Family::kDetails, tile, chunk);
  return store_->Cached<std::string>(key, [&] { return store_->Get(key); }, reuse);
}

Result<std::optional<SegmentId>> Graph::FindSegment(std::string_view name) const {
  WEFT_ASSIGN(const std::string value, NameBlockFor(*store_, name));
  NameBlockReader block(value, segment_count_);
  while (block.Next()) {
    if (block.name() == name) return block.id();
  }
  if (!value.empty() && !block.ok())
    return Status::DataLoss("a block of the name index is damaged");
  return std::nullopt;
}

Result<SegmentId> Graph::RequireSegment(std::string_view name) const {
  WEFT_ASSIGN(const std::optional<SegmentId> id, FindSegment(name));
  if (id) return *id;
  WEFT_ASSIGN(std::vector<std::string> candidates, SegmentNamesNear(name));
  std::string offer;
  for (const std::string& near : NearestNames(name, std::move(candidates))) {
    offer +=
        fmt::format("{}\"{}\"", offer.empty() ? "; the nearest names are " : ", ", Excerpt(near));
  }
  return Status::NotFound(fmt::format("no segment is named \"{}\"{}", Excerpt(name), offer));
}

Result<std::vector<std::string>> Graph::SegmentNamesNear(std::string_view name) const {
  std::vector<std::string> names;
  // Names sort by length first, so a missing or extra character lies in another block.
  const std::string longer = std::string(name) + '\0';
  for (const std::string_view probe :
       {name, name.substr(0, name.size() - 1), std::string_view(longer), std::string_view()}) {
    WEFT_ASSIGN(const std::string value, NameBlockFor(*store_, probe));
    for (NameBlockReader block(value, segment_count_); block.Next();) names.push_back(block.name());
  }
  return names;
}

}  // namespace weft
