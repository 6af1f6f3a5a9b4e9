// A tile's segments: names, lengths, and where their bases and details lie.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/handle.h"
#include "storage/model/status.h"

namespace weft {

// A tile is a run of consecutive segment ids, the same power of two for every tile of a graph.
inline constexpr uint32_t kMaxTileSegments = 1024;

// An oriented segment within its tile: twice its index there, plus one if reversed.
using LocalHandle = uint16_t;

enum SegmentFlag : uint8_t {
  kHasLength = 1,
  kHasBases = 2,
  kPlaceholder = 4,
  kVisited = 8,         // By a path or a stable sequence of rank 0.
  kRecordDetails = 16,  // Its details are a Segment message. Otherwise they are tag text.
  kOnlySupplied = 32,   // Only GraphSink::SupplyBases defined it, so an append may define it fully.
};

// Indexes count from the tile's first segment. Immutable.
class TileSegments {
 public:
  // This many bytes can be read from the start of any name, so short ones can be copied whole.
  static constexpr size_t kNamePadding = 32;

  class Encoder {
   public:
    void Add(std::string_view name, uint64_t length, uint8_t flags, uint64_t detail_bytes);
    std::string Finish() const;

   private:
    std::string previous_name_;
    std::string names_;
    std::string lengths_;
    std::string flags_;
    std::string detail_sizes_;
  };

  static Result<TileSegments> Decode(std::string_view value, SegmentId first_id, uint32_t count);

  SegmentId first_id() const { return first_id_; }
  uint32_t size() const { return static_cast<uint32_t>(flags_.size()); }
  Handle Global(LocalHandle local) const { return Handle::FromBits(2 * first_id_ + local); }

  std::string_view name(uint32_t index) const {
    return {names_.data() + name_offsets_[index], name_offsets_[index + 1] - name_offsets_[index]};
  }
  uint64_t length(uint32_t index) const { return lengths_[index]; }  // 0 if unknown.
  bool Has(uint32_t index, SegmentFlag flag) const { return (flags_[index] & flag) != 0; }
  // Positions in the tile's two streams. Empty for a segment with nothing there.
  Range bases(uint32_t index) const { return {base_offsets_[index], base_offsets_[index + 1]}; }
  Range details(uint32_t index) const {
    return detail_offsets_.empty() ? Range()
                                   : Range{detail_offsets_[index], detail_offsets_[index + 1]};
  }

  size_t MemoryBytes() const;

 private:
  SegmentId first_id_ = 0;
  std::string names_;
  std::vector<uint32_t> name_offsets_;
  std::vector<uint64_t> lengths_;
  std::vector<uint8_t> flags_;
  std::vector<uint64_t> base_offsets_;
  std::vector<uint64_t> detail_offsets_;
};

}  // namespace weft
