#include "storage/build/link_table.h"

#include "storage/model/cigar.h"
#include "storage/model/text.h"

namespace weft {
namespace {

bool HasOverlap(const LinkStyle& style) {
  return style.kind == ArcKind::kDovetail &&
         (style.forward_distance != 0 || style.backward_distance != 0);
}

}  // namespace

Status LinkTable::AddLink(Handle from, Handle to, std::string_view overlap, std::string_view tags) {
  const Link link{from, to, StyleOfOverlap(overlap)};
  if (HasOverlap(style(link))) {
    if (segments_.Has(from.segment(), kHasLength) && segments_.Has(to.segment(), kHasLength)) {
      WEFT_TRY(CheckOverlap(link, diagnostics_.here()));
    } else {
      unchecked_.emplace_back(static_cast<uint32_t>(links_.size()), diagnostics_.here());
    }
  }
  if (!tags.empty()) {
    tag_offsets_.resize(links_.size(), kNoTags);
    tag_offsets_.push_back(tags_.size());
    WEFT_TRY(tags_.AppendFrame(tags));
  }
  ++bare_count_;
  return Append(link);
}

Status LinkTable::AddRecorded(Handle from, Handle to, ArcKind kind, int64_t forward_distance,
                              int64_t backward_distance) {
  const auto [found, is_new] =
      recorded_styles_.try_emplace({kind, forward_distance, backward_distance}, styles_.size());
  if (is_new) styles_.push_back({kind, true, forward_distance, backward_distance, ""});
  return Append({from, to, found->second});
}

Status LinkTable::Append(Link link) {
  // Both ends of every link are counted in 32 bits.
  constexpr uint64_t kMaxLinks = INT32_MAX;
  if (links_.size() == kMaxLinks)
    return Status::LimitExceeded(fmt::format("a graph holds at most {} edges and gaps", kMaxLinks));
  overlapping_count_ += HasOverlap(style(link)) ? 1 : 0;
  links_.push_back(link);
  return {};
}

uint32_t LinkTable::StyleOfOverlap(std::string_view overlap) {
  if (!links_.empty()) {
    const LinkStyle& last = style(links_.back());
    if (!last.has_record && last.overlap == overlap) return links_.back().style;
  }
  const auto [found, is_new] = overlap_styles_.try_emplace(std::string(overlap), styles_.size());
  if (is_new) {
    const Cigar cigar = Cigar::Parse(overlap).value_or(Cigar());
    styles_.push_back({ArcKind::kDovetail, false, -static_cast<int64_t>(cigar.QueryLength()),
                       -static_cast<int64_t>(cigar.ReferenceLength()), std::string(overlap)});
  }
  return found->second;
}

Status LinkTable::CheckOverlap(const Link& link, Location where) {
  const LinkStyle& stated = style(link);
  for (const auto& [end, distance] : {std::pair(link.from, stated.backward_distance),
                                      std::pair(link.to, stated.forward_distance)}) {
    const SegmentId id = end.segment();
    if (!segments_.Has(id, kHasLength) || static_cast<uint64_t>(-distance) <= segments_.length(id))
      continue;
    return diagnostics_.DeviationAt(where, "overlap-past-end",
                                    "the overlap {} takes {} bases of segment \"{}\", which has {}",
                                    Excerpt(stated.overlap, 24), -distance,
                                    Excerpt(segments_.names().Name(id)), segments_.length(id));
  }
  return {};
}

Status LinkTable::CheckDeferredOverlaps() {
  for (const auto& [index, where] : std::exchange(unchecked_, {}))
    WEFT_TRY(CheckOverlap(links_[index], where));
  return {};
}

Result<std::string_view> LinkTable::Tags(size_t index, SpoolReader& reader) const {
  uint64_t offset = index < tag_offsets_.size() ? tag_offsets_[index] : kNoTags;
  if (offset == kNoTags) return std::string_view();
  return reader.ReadFrame(offset);
}

}  // namespace weft
