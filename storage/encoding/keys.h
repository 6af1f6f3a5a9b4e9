// Every key of a stored graph. docs/architecture.md draws them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "storage/model/handle.h"
#include "weft/v1/model.pb.h"

namespace weft {

inline constexpr uint32_t kFormatVersion = 1;

// Bases or bytes in each chunk of a tile's streams.
inline constexpr uint64_t kChunkSize = uint64_t{1} << 15;
inline constexpr uint64_t kJoinsPerBlock = 4096;

// The first byte of a key. Each family is written as its own SST file.
enum class Family : char {
  kBases = 'B',
  kDetails = 'D',
  kInfo = 'G',
  kSegmentIndex = 'I',
  kJoins = 'J',
  kLinks = 'L',
  kRecordNames = 'M',
  kSegmentNames = 'N',
  kPieces = 'P',
  kRecords = 'R',
  kSegments = 'S',
  kPathIndex = 'X',
};

// How a record names a segment.
enum class SegmentRole : uint8_t {
  kEdge = 1,  // At either end, as for gaps and constraints.
  kGap = 2,
  kConstraint = 3,
  kHost = 4,  // Of a placement.
  kRead = 5,  // Of a placement.
  kFeature = 6,
  kMember = 7,  // Of a group.
};

enum class PathField : uint8_t { kName = 0, kBaseName = 1, kContig = 2, kSample = 3 };

// One list of names in the family kRecordNames.
class NameSpace {
 public:
  static NameSpace Of(v1::RecordKind kind) { return NameSpace(kind); }
  static NameSpace OfPaths(PathField field) { return NameSpace(0x20 + static_cast<int>(field)); }
  static NameSpace OfMembers(v1::RecordKind kind) { return NameSpace(0x40 + kind); }
  static NameSpace OfRelationUses() { return NameSpace(0x60); }
  char byte() const { return byte_; }

 private:
  explicit NameSpace(int byte) : byte_(static_cast<char>(byte)) {}
  char byte_;
};

// An entry of the family kSegmentIndex: a record that lies on an interval of a segment.
struct IndexEntry {
  // Runs of group members are intervals of segment ids, on this stand-in for a segment.
  static constexpr SegmentId kIdAxis = UINT32_MAX;
  // An edge, gap or constraint has no interval. Its size class is 0 at its first end, and this at
  // its second.
  static constexpr uint8_t kSecondEnd = 1;

  SegmentRole role = SegmentRole::kEdge;
  SegmentId segment = 0;
  uint8_t size_class = 0;  // The interval is shorter than 4 to this power.
  uint64_t begin = 0;
  uint64_t record = 0;

  static uint8_t SizeClassOf(uint64_t size);
  std::string Key() const;
  // False if `key` is of another family.
  [[nodiscard]] bool Parse(std::string_view key);
};

std::string InfoKey();
std::string TileKey(Family family, TileId tile);
std::string ChunkKey(Family family, TileId tile, uint64_t chunk);
std::string JoinsKey(PathId path, uint64_t block);
// Block 0 is the path's directory; the rest are its leaves.
std::string PathIndexKey(PathId path, uint64_t block);
std::string RecordKey(v1::RecordKind kind, uint64_t number);
// Names sort by length first, so that numbers sort as numbers.
std::string SegmentNameKey(std::string_view name);
// The key of an entry is its prefix and the record's number.
std::string RecordNamePrefix(NameSpace space, std::string_view name);
std::string RecordNameKey(NameSpace space, std::string_view name, uint64_t number);

}  // namespace weft
