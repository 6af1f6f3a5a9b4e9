#include "storage/encoding/tile_links.h"

#include "storage/encoding/bytes.h"

namespace weft {
namespace {

void PutLinkStyle(const LinkStyle& style, std::string& out) {
  PutVarint(static_cast<uint64_t>(style.kind), out);
  PutVarint(style.has_record ? 1 : 0, out);
  PutSigned(style.forward_distance, out);
  PutSigned(style.backward_distance, out);
  PutSection(style.overlap, out);
}

LinkStyle ReadLinkStyle(ByteReader& reader) {
  LinkStyle style;
  style.kind = static_cast<ArcKind>(reader.Below(static_cast<uint64_t>(ArcKind::kOther) + 1));
  style.has_record = reader.Below(2) != 0;
  style.forward_distance = UnZigZag(reader.Below(2 * kMaxCoordinate));
  style.backward_distance = UnZigZag(reader.Below(2 * kMaxCoordinate));
  style.overlap = reader.Section();
  return style;
}

}  // namespace

TileLinks::TileLinks(std::vector<LinkStyle> styles, std::vector<Link> links, std::string tags,
                     std::vector<uint64_t> tag_ends)
    : styles_(std::move(styles)),
      links_(std::move(links)),
      tags_(std::move(tags)),
      tag_ends_(std::move(tag_ends)) {}

std::string TileLinks::Encode() const {
  std::string value;
  PutVarint(styles_.size(), value);
  for (const LinkStyle& style : styles_) PutLinkStyle(style, value);
  PutVarint(links_.size(), value);
  uint32_t previous = 0;
  for (const Link& link : links_) {
    PutDelta(link.from.bits(), previous, value);
    PutDelta(link.to.bits(), link.from.bits(), value);
    if (styles_.size() > 1) PutVarint(link.style, value);
    previous = link.from.bits();
  }
  PutSection(tags_, value);
  for (size_t i = 0; !tags_.empty() && i < links_.size(); ++i) PutVarint(tags(i).size(), value);
  return value;
}

Result<TileLinks> TileLinks::Decode(std::string_view value, SegmentId segment_count) {
  ByteReader reader(value);
  TileLinks tile;
  tile.styles_.resize(reader.Count());
  for (LinkStyle& style : tile.styles_) style = ReadLinkStyle(reader);
  tile.links_.resize(reader.Count());
  if (tile.styles_.empty() && !tile.links_.empty())
    return Status::DataLoss("a tile's links have no style");
  uint64_t from = 0;
  for (Link& link : tile.links_) {
    from = reader.Delta(from);
    const uint64_t to = reader.Delta(from);
    if (from / 2 >= segment_count || to / 2 >= segment_count)
      return Status::DataLoss("a link leads outside the graph");
    link.from = Handle::FromBits(static_cast<uint32_t>(from));
    link.to = Handle::FromBits(static_cast<uint32_t>(to));
    if (tile.styles_.size() > 1)
      link.style = static_cast<uint32_t>(reader.Below(tile.styles_.size()));
  }
  tile.tags_ = reader.Section();
  if (!tile.tags_.empty()) tile.tag_ends_.resize(tile.links_.size());
  uint64_t end = 0;
  for (uint64_t& tag_end : tile.tag_ends_)
    tag_end = end += reader.Below(tile.tags_.size() - end + 1);
  if (!reader.finished()) return Status::DataLoss("a tile's links are cut short");
  return tile;
}

size_t TileLinks::MemoryBytes() const {
  size_t bytes = HeapBytes(styles_, links_, tags_, tag_ends_);
  for (const LinkStyle& style : styles_) bytes += style.overlap.size();
  return bytes;
}

}  // namespace weft
