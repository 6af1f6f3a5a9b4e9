#include "server/export/gfa/document.h"

#include <algorithm>
#include <optional>

#include "server/export/gfa/names.h"
#include "storage/model/text.h"

namespace weft::gfa {

Result<const TileSegments*> Document::TileOf(SegmentId id) {
  const TileId tile = graph().TileOf(id);
  std::shared_ptr<const TileSegments>& held = tiles_[tile % tiles_.size()];
  if (held == nullptr || held->first_id() != graph().FirstOf(tile)) {
    WEFT_ASSIGN(held, graph().Segments(tile));
  }
  return held.get();
}

Result<std::optional<uint64_t>> Document::LengthOf(SegmentId id) {
  WEFT_ASSIGN(const TileSegments* tile, TileOf(id));
  const uint32_t index = id - tile->first_id();
  return tile->Has(index, kHasLength) ? std::optional<uint64_t>(tile->length(index)) : std::nullopt;
}

Result<bool> Document::Clamp(const std::string& segment, Range& interval) {
  WEFT_ASSIGN(const SegmentId id, graph().RequireSegment(segment));
  WEFT_ASSIGN(const std::optional<uint64_t> length, LengthOf(id));
  if (!length || interval.end <= *length) return false;
  interval = {std::min(interval.begin, *length), *length};
  return true;
}

Status Document::Declare(std::string_view name) {
  if (dialect_.verbatim) return {};
  longest_name_ = std::max(longest_name_, name.size());
  const auto breaks_walk = [](char c) { return c == '<' || c == '>'; };
  if (IsLegalName(name) && !(dialect_.walks && std::ranges::any_of(name, breaks_walk))) return {};
  std::string escaped(name);
  for (bool taken = true; taken;) {
    escaped = EscapeName(escaped);
    WEFT_ASSIGN(const std::optional<SegmentId> other, graph().FindSegment(escaped));
    taken = other.has_value() && !escaped.empty();
  }
  WarnOfEscape(name, escaped);
  new_names_.insert(escaped);
  renamed_.emplace(name, std::move(escaped));
  return {};
}

Result<bool> Document::HasSegment(const std::string& name) const {
  if (new_names_.contains(name)) return true;
  // Most paths have longer names than any segment, which saves a search for each.
  if (name.size() > longest_name_) return false;
  WEFT_ASSIGN(const std::optional<SegmentId> id, graph().FindSegment(name));
  return id && job_.subgraph.Contains(*id);
}

std::string Document::LegalName(std::string name) const {
  if (dialect_.verbatim || IsLegalName(name)) return name;
  std::string escaped = EscapeName(name);
  WarnOfEscape(name, escaped);
  return escaped;
}

Status Document::WriteOriented(Handle handle) {
  WEFT_ASSIGN(const TileSegments* tile, TileOf(handle.segment()));
  WriteOriented(tile->name(handle.segment() - tile->first_id()), handle.reverse());
  return {};
}

std::string_view Document::LookUp(std::string_view name) const {
  const auto found = renamed_.find(absl::string_view(name.data(), name.size()));
  return found == renamed_.end() ? name : found->second;
}

void Document::WarnOfEscape(std::string_view name, std::string_view escaped) const {
  job_.context.Warn("name-escaped",
                    fmt::format("GFA does not allow the name \"{}\", so it is written as \"{}\"",
                                Excerpt(name), Excerpt(escaped)));
}

}  // namespace weft::gfa
