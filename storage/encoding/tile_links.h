// Every edge and gap that touches a tile, in the direction in which it was written.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/handle.h"
#include "storage/model/status.h"

namespace weft {

enum class ArcKind : uint8_t {
  kDovetail,
  kGap,
  kOther,  // A containment or an internal edge: it makes neighbours but cannot be walked.
};

// What many links have in common.
struct LinkStyle {
  ArcKind kind = ArcKind::kDovetail;
  // The link only gives the topology of an Edge or Gap record. Otherwise it is all there is.
  bool has_record = false;
  // From the end of one segment to the start of the next, walking as written and the other way.
  // Negative for an overlap, and then never longer than either segment.
  int64_t forward_distance = 0;
  int64_t backward_distance = 0;
  // As written: a CIGAR, "*", or empty if omitted.
  std::string overlap;

  friend auto operator<=>(const LinkStyle&, const LinkStyle&) = default;
};

struct Link {
  Handle from;
  Handle to;
  uint32_t style = 0;
};

// A link belongs to the tile of `from`. The tile of `to`, if it is another, holds a copy without
// tags. Links are ordered by the segment of `from`, then as in the source. Immutable.
class TileLinks {
 public:
  TileLinks() = default;
  // `tag_ends` is empty, or gives for each link the end of its text in `tags`.
  TileLinks(std::vector<LinkStyle> styles, std::vector<Link> links, std::string tags,
            std::vector<uint64_t> tag_ends);

  std::string Encode() const;
  static Result<TileLinks> Decode(std::string_view value, SegmentId segment_count);

  std::span<const Link> links() const { return links_; }
  const LinkStyle& style(const Link& link) const { return styles_[link.style]; }
  // The tag text of links()[index].
  std::string_view tags(size_t index) const {
    if (tag_ends_.empty()) return {};
    const uint64_t begin = index == 0 ? 0 : tag_ends_[index - 1];
    return std::string_view(tags_).substr(begin, tag_ends_[index] - begin);
  }

  size_t MemoryBytes() const;

 private:
  std::vector<LinkStyle> styles_;
  std::vector<Link> links_;
  std::string tags_;
  std::vector<uint64_t> tag_ends_;
};

}  // namespace weft
