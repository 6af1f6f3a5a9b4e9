#include "storage/encoding/tile_segments.h"

#include "storage/encoding/bounds.h"
#include "storage/encoding/bytes.h"

namespace weft {

void TileSegments::Encoder::Add(std::string_view name, uint64_t length, uint8_t flags,
                                uint64_t detail_bytes) {
  PutFrontCoded(name, previous_name_, names_);
  previous_name_ = name;
  PutVarint(length, lengths_);
  flags_ += static_cast<char>(flags);
  PutVarint(detail_bytes, detail_sizes_);
}

std::string TileSegments::Encoder::Finish() const {
  std::string value;
  PutSection(flags_, value);
  PutSection(names_, value);
  PutSection(lengths_, value);
  const bool any_details = detail_sizes_.find_first_not_of('\0') != std::string::npos;
  PutSection(any_details ? detail_sizes_ : "", value);
  return value;
}

Result<TileSegments> TileSegments::Decode(std::string_view value, SegmentId first_id,
                                          uint32_t count) {
  ByteReader reader(value);
  const std::string_view flags = reader.Section();
  ByteReader names(reader.Section());
  ByteReader lengths(reader.Section());
  ByteReader detail_sizes(reader.Section());
  if (!reader.finished() || flags.size() != count)
    return Status::DataLoss("a tile's segments are cut short");

  TileSegments tile;
  tile.first_id_ = first_id;
  tile.flags_.assign(flags.begin(), flags.end());
  tile.name_offsets_.resize(count + 1);
  tile.lengths_.resize(count);
  tile.base_offsets_.resize(count + 1);
  std::string name;
  for (uint32_t i = 0; i < count; ++i) {
    names.FrontCoded(name);
    tile.names_ += name;
    tile.name_offsets_[i + 1] = static_cast<uint32_t>(tile.names_.size());
    tile.lengths_[i] = lengths.Below(kMaxSegmentLength);
    tile.base_offsets_[i + 1] =
        tile.base_offsets_[i] + (tile.Has(i, kHasBases) ? tile.lengths_[i] : 0);
  }
  if (!detail_sizes.empty()) {
    tile.detail_offsets_.resize(count + 1);
    for (uint32_t i = 0; i < count; ++i)
      tile.detail_offsets_[i + 1] = tile.detail_offsets_[i] + detail_sizes.Below(kMaxSegmentLength);
  }
  if (!names.finished() || !lengths.finished() || !detail_sizes.finished() ||
      tile.names_.size() > UINT32_MAX) {
    return Status::DataLoss("a tile's segment columns disagree");
  }
  tile.names_.append(kNamePadding, '\0');
  return tile;
}

size_t TileSegments::MemoryBytes() const {
  return HeapBytes(names_, name_offsets_, lengths_, flags_, base_offsets_, detail_offsets_);
}

}  // namespace weft
