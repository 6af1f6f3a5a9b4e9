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

size_t SharedPrefixBytes(const NameTable& names) {
  std::string_view shared = names.Name(0);
  for (SegmentId id = 1; id < names.size(); ++id) {
    shared = {shared.begin(), std::ranges::mismatch(shared, names.Name(id)).in1};
  }
  return shared.size();
}

// The name's size, then seven bytes after the prefix that all names share.
uint64_t SortNumber(std::string_view name, size_t shared_bytes) {
  if (name.size() >= UINT8_MAX) return UINT64_MAX;
  char bytes[sizeof(uint64_t)] = {static_cast<char>(name.size())};
  name.copy(bytes + 1, sizeof(bytes) - 1, shared_bytes);
  return __builtin_bswap64(LoadWord<uint64_t>(bytes));
}

// Staged ids in the order of SegmentNameKey.
std::vector<SegmentId> SortByName(const SegmentTable& segments) {
  const NameTable& names = segments.names();
  const auto before = [&](SegmentId a, SegmentId b) {
    const std::string_view first = names.Name(a);
    const std::string_view second = names.Name(b);
    return first.size() != second.size() ? first.size() < second.size() : first < second;
  };
  std::vector<SegmentId> ids = segments.order();
  if (std::is_sorted(ids.begin(), ids.end(), before)) return ids;

  // Reaching a name is a cache miss, so most comparisons are left to a number made from it.
  const size_t shared_bytes = SharedPrefixBytes(names);
  std::vector<std::pair<uint64_t, SegmentId>> keyed(names.size());
  for (SegmentId id = 0; id < names.size(); ++id)
    keyed[id] = {SortNumber(names.Name(id), shared_bytes), id};
  std::sort(keyed.begin(), keyed.end(), [&](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first : before(a.second, b.second);
  });
  for (size_t i = 0; i < ids.size(); ++i) ids[i] = keyed[i].second;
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
