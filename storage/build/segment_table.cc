#include "storage/build/segment_table.h"

#include <algorithm>

#include "storage/encoding/bounds.h"
#include "storage/model/text.h"

namespace weft {
namespace {

constexpr unsigned kLineBits = 44;

uint64_t PackLocation(Location location) {
  return uint64_t{location.file} << kLineBits | location.line;
}

Location UnpackLocation(uint64_t packed) {
  return {static_cast<uint32_t>(packed >> kLineBits), packed & ((uint64_t{1} << kLineBits) - 1)};
}

}  // namespace

Result<std::string_view> SegmentTable::Reader::Details(SegmentId id) {
  uint64_t offset = id < table_.detail_offsets_.size() ? table_.detail_offsets_[id] : kNoDetails;
  if (offset == kNoDetails) return std::string_view();
  return details_.ReadFrame(offset);
}

Result<SegmentId> SegmentTable::Intern(std::string_view name) {
  if (const SegmentId id = names_.Find(name); id != NameTable::kAbsent) return id;
  if (name.empty()) return diagnostics_.Error("a segment's name is empty");
  WEFT_TRY(text_.Check(name));
  if (size() == kMaxSegments)
    return Status::LimitExceeded(fmt::format("a graph holds at most {} segments", kMaxSegments));
  lengths_.push_back(0);
  flags_.push_back(kPlaceholder);
  places_.push_back(PackLocation(diagnostics_.here()));
  return names_.Add(name);
}

Status SegmentTable::Define(SegmentId id, const Definition& definition) {
  const Range bases{std::exchange(pending_bases_, bases_.size()), bases_.size()};
  if (bases.size() == 0 && definition.length >= kMaxSegmentLength) {
    return diagnostics_.Error("the length {} of segment \"{}\" is too large", *definition.length,
                              Excerpt(names_.Name(id)));
  }
  if (!Has(id, kPlaceholder))
    return (definition.flags & kPlaceholder) != 0 ? Status() : Merge(id, definition, bases);
  if ((flags_[id] & kListed) == 0) order_.push_back(id);
  flags_[id] = kListed | (flags_[id] & kHasLength) | definition.flags;
  SetExtent(id, definition.length, bases);
  return SetDetails(id, definition);
}

Status SegmentTable::Merge(SegmentId id, const Definition& definition, Range bases) {
  const std::string name = Excerpt(names_.Name(id));
  const std::optional<uint64_t> length = bases.size() > 0 ? bases.size() : definition.length;
  const bool supplies = (definition.flags & kOnlySupplied) != 0;
  WEFT_ASSIGN(const bool same_bases, SameBases(id, bases));
  if (supplies == Has(id, kOnlySupplied)) {
    Reader reader(*this);
    WEFT_ASSIGN(const std::string_view details, reader.Details(id));
    if (!same_bases || length.value_or(0) != lengths_[id] || details != definition.details) {
      return diagnostics_.Error("the name \"{}\" is used for two different segments", name);
    }
    return diagnostics_.Deviation("duplicate-segment",
                                  "segment \"{}\" is defined twice, identically", name);
  }
  if (length && Has(id, kHasLength) && *length != lengths_[id]) {
    return diagnostics_.Error("segment \"{}\" has {} bases here but {} in an earlier file", name,
                              *length, lengths_[id]);
  }
  if (bases.size() > 0 && Has(id, kHasBases) && !same_bases) {
    return diagnostics_.Error("segment \"{}\" has other bases in an earlier file", name);
  }
  SetExtent(id, length, bases);
  if (supplies) return {};
  flags_[id] = (flags_[id] & ~(kOnlySupplied | kRecordDetails)) | definition.flags;
  return SetDetails(id, definition);
}

Result<bool> SegmentTable::SameBases(SegmentId id, Range bases) const {
  constexpr uint64_t kComparedAtOnce = uint64_t{1} << 20;
  if (bases.size() != (Has(id, kHasBases) ? lengths_[id] : 0)) return false;
  SpoolReader earlier(bases_);
  SpoolReader later(bases_);
  for (uint64_t at = 0; at < bases.size(); at += kComparedAtOnce) {
    const uint64_t size = std::min(kComparedAtOnce, bases.size() - at);
    WEFT_ASSIGN(const std::string_view first, earlier.Read(places_[id] + at, size));
    WEFT_ASSIGN(const std::string_view second, later.Read(bases.begin + at, size));
    if (first != second) return false;
  }
  return true;
}

void SegmentTable::SetExtent(SegmentId id, std::optional<uint64_t> length, Range bases) {
  if (bases.size() > 0) {
    flags_[id] |= kHasBases;
    places_[id] = bases.begin;
    length = bases.size();
  }
  if (!length) return;
  flags_[id] |= kHasLength;
  lengths_[id] = *length;
}

Status SegmentTable::SetDetails(SegmentId id, const Definition& definition) {
  if (definition.details.empty()) {
    if (id < detail_offsets_.size()) detail_offsets_[id] = kNoDetails;
    return {};
  }
  if (id >= detail_offsets_.size()) detail_offsets_.resize(size_t{id} + 1, kNoDetails);
  detail_offsets_[id] = details_.size();
  return details_.AppendFrame(definition.details);
}

size_t SegmentTable::ListPlaceholders() {
  const size_t listed = order_.size();
  for (SegmentId id = 0; id < size(); ++id) {
    if ((flags_[id] & kListed) == 0) order_.push_back(id);
  }
  return listed;
}

Status SegmentTable::ReportPlaceholders(size_t first) {
  for (size_t i = first; i < order_.size(); ++i) {
    WEFT_TRY(diagnostics_.DeviationAt(UnpackLocation(places_[order_[i]]), "undefined-segment",
                                      "segment \"{}\" is named here but never defined",
                                      Excerpt(names_.Name(order_[i]))));
  }
  return {};
}

}  // namespace weft
