// The topology of an import: every edge and gap, by the ids that segments get at first sight.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "storage/build/segment_table.h"
#include "storage/build/spool.h"
#include "storage/encoding/tile_links.h"

namespace weft {

// The distances of its styles are as stated, not yet clamped to the segments' lengths.
class LinkTable {
 public:
  LinkTable(const std::filesystem::path& directory, const SegmentTable& segments,
            Diagnostics& diagnostics)
      : segments_(segments), diagnostics_(diagnostics), tags_(directory) {}

  Status AddLink(Handle from, Handle to, std::string_view overlap, std::string_view tags);
  // The topology of an Edge or Gap record.
  Status AddRecorded(Handle from, Handle to, ArcKind kind, int64_t forward_distance,
                     int64_t backward_distance);
  // Checks the overlaps of the links that came before their segments.
  Status CheckDeferredOverlaps();

  std::span<const Link> links() const { return links_; }
  const LinkStyle& style(const Link& link) const { return styles_[link.style]; }
  const Spool& tag_spool() const { return tags_; }
  // The tag text of links()[index], through a reader of tag_spool().
  Result<std::string_view> Tags(size_t index, SpoolReader& reader) const;

  uint64_t bare_count() const { return bare_count_; }
  uint64_t overlapping_count() const { return overlapping_count_; }

 private:
  static constexpr uint64_t kNoTags = UINT64_MAX;

  uint32_t StyleOfOverlap(std::string_view overlap);
  Status Append(Link link);
  Status CheckOverlap(const Link& link, Location where);

  const SegmentTable& segments_;
  Diagnostics& diagnostics_;
  std::vector<Link> links_;
  std::vector<LinkStyle> styles_;
  absl::flat_hash_map<std::string, uint32_t> overlap_styles_;
  absl::flat_hash_map<std::tuple<ArcKind, int64_t, int64_t>, uint32_t> recorded_styles_;
  Spool tags_;
  std::vector<uint64_t> tag_offsets_;  // Only as long as needed.
  std::vector<std::pair<uint32_t, Location>> unchecked_;
  uint64_t bare_count_ = 0;
  uint64_t overlapping_count_ = 0;
};

}  // namespace weft
