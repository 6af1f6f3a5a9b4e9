#include "storage/build/segment_writer.h"

#include <algorithm>

#include "storage/encoding/name_block.h"
#include "storage/encoding/packed_bases.h"

namespace weft {
namespace {

// Cuts one tile's stream of bases or details into chunks.
class ChunkWriter {
 public:
  ChunkWriter(Family family, TileId tile, PutEntry put) : family_(family), tile_(tile), put_(put) {}

  Status Append(std::string_view bytes) {
    while (!bytes.empty()) {
      const std::string_view part = bytes.substr(0, kChunkSize - chunk_.size());
      chunk_ += part;
      bytes.remove_prefix(part.size());
      if (chunk_.size() == kChunkSize) WEFT_TRY(Flush());
    }
    return {};
  }

  Status Flush() {
    if (chunk_.empty()) return {};
    if (family_ == Family::kBases) chunk_ = PackBases(chunk_);
    WEFT_TRY(put_(ChunkKey(family_, tile_, number_++), chunk_));
    chunk_.clear();
    return {};
  }

 private:
  Family family_;
  TileId tile_;
  PutEntry put_;
  std::string chunk_;
  uint64_t number_ = 0;
};

// Staged ids in the order of SegmentNameKey.
std::vector<SegmentId> SortByName(const SegmentTable& segments) {
  const NameTable& names = segments.names();
  const auto before = [&](SegmentId a, SegmentId b) {
    const std::string_view first = names.Name(a);
    const std::string_view second = names.Name(b);
    return first.size() != second.size() ? first.size() < second.size() : first < second;
  };
  std::vector<SegmentId> ids = segments.order();
  if (!std::is_sorted(ids.begin(), ids.end(), before)) std::sort(ids.begin(), ids.end(), before);
  return ids;
}

}  // namespace

Status PutBases(const SegmentTable& segments, const Tiling& tiling, PutEntry put) {
  SegmentTable::Reader reader(segments);
  for (TileId tile = 0; tile < tiling.tile_count(); ++tile) {
    ChunkWriter writer(Family::kBases, tile, put);
    for (const SegmentId id : tiling.StagedIdsOf(tile)) {
      const uint64_t length = segments.Has(id, kHasBases) ? segments.length(id) : 0;
      for (uint64_t at = 0; at < length; at += kChunkSize) {
        WEFT_ASSIGN(const std::string_view bases,
                    reader.Bases(id, {at, std::min(length, at + kChunkSize)}));
        WEFT_TRY(writer.Append(bases));
      }
    }
    WEFT_TRY(writer.Flush());
  }
  return {};
}

Status PutDetails(const SegmentTable& segments, const Tiling& tiling, PutEntry put) {
  SegmentTable::Reader reader(segments);
  for (TileId tile = 0; tile < tiling.tile_count(); ++tile) {
    ChunkWriter writer(Family::kDetails, tile, put);
    for (const SegmentId id : tiling.StagedIdsOf(tile)) {
      WEFT_ASSIGN(const std::string_view details, reader.Details(id));
      WEFT_TRY(writer.Append(details));
    }
    WEFT_TRY(writer.Flush());
  }
  return {};
}

Status PutSegmentNames(const SegmentTable& segments, const Tiling& tiling, PutEntry put) {
  const std::vector<SegmentId> ids = SortByName(segments);
  for (size_t begin = 0; begin < ids.size(); begin += kNamesPerBlock) {
    NameBlockWriter block;
    for (size_t i = begin; i < std::min(ids.size(), begin + kNamesPerBlock); ++i)
      block.Add(segments.names().Name(ids[i]), tiling.Final(ids[i]));
    WEFT_TRY(put(SegmentNameKey(block.last_name()), block.value()));
  }
  return {};
}

Status PutSegments(const SegmentTable& segments, const Tiling& tiling, const Topology* topology,
                   PutEntry put) {
  SegmentTable::Reader reader(segments);
  for (TileId tile = 0; tile < tiling.tile_count(); ++tile) {
    TileSegments::Encoder encoder;
    for (const SegmentId id : tiling.StagedIdsOf(tile)) {
      WEFT_ASSIGN(const std::string_view details, reader.Details(id));
      const bool visited = topology != nullptr && topology->visited(tiling.Final(id));
      encoder.Add(segments.names().Name(id), segments.length(id),
                  segments.flags(id) | (visited ? kVisited : 0), details.size());
    }
    WEFT_TRY(put(TileKey(Family::kSegments, tile), encoder.Finish()));
  }
  return {};
}

}  // namespace weft
