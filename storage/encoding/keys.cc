#include "storage/encoding/keys.h"

#include <bit>

#include "storage/encoding/bytes.h"

namespace weft {
namespace {

template <typename... Fields>
std::string MakeKey(Family family, Fields... fields) {
  std::string key;
  key.reserve((1 + ... + sizeof(Fields)));
  key += static_cast<char>(family);
  (PutOrdered(fields, key), ...);
  return key;
}

}  // namespace

uint8_t IndexEntry::SizeClassOf(uint64_t size) {
  return static_cast<uint8_t>((std::bit_width(size) + 1) / 2);
}

std::string IndexEntry::Key() const {
  return MakeKey(Family::kSegmentIndex, static_cast<uint8_t>(role), segment, size_class, begin,
                 record);
}

bool IndexEntry::Parse(std::string_view key) {
  ByteReader reader(key);
  if (static_cast<Family>(reader.Ordered<uint8_t>()) != Family::kSegmentIndex) return false;
  role = static_cast<SegmentRole>(reader.Ordered<uint8_t>());
  segment = reader.Ordered<SegmentId>();
  size_class = reader.Ordered<uint8_t>();
  begin = reader.Ordered<uint64_t>();
  record = reader.Ordered<uint64_t>();
  return reader.finished();
}

std::string InfoKey() { return MakeKey(Family::kInfo); }

std::string TileKey(Family family, TileId tile) { return MakeKey(family, tile); }

std::string ChunkKey(Family family, TileId tile, uint64_t chunk) {
  return MakeKey(family, tile, chunk);
}

std::string JoinsKey(PathId path, uint64_t block) { return MakeKey(Family::kJoins, path, block); }

std::string PathIndexKey(PathId path, uint64_t block) {
  return MakeKey(Family::kPathIndex, path, block);
}

std::string RecordKey(v1::RecordKind kind, uint64_t number) {
  return MakeKey(Family::kRecords, static_cast<uint8_t>(kind), number);
}

std::string SegmentNameKey(std::string_view name) {
  return MakeKey(Family::kSegmentNames, static_cast<uint32_t>(name.size())).append(name);
}

std::string RecordNamePrefix(NameSpace space, std::string_view name) {
  return MakeKey(Family::kRecordNames, static_cast<uint8_t>(space.byte()),
                 static_cast<uint32_t>(name.size()))
      .append(name);
}

std::string RecordNameKey(NameSpace space, std::string_view name, uint64_t number) {
  std::string key = RecordNamePrefix(space, name);
  PutOrdered(number, key);
  return key;
}

}  // namespace weft
