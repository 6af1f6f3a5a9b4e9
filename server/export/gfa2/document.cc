#include "server/export/gfa2/document.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>

#include "server/export/gfa/names.h"
#include "storage/model/text.h"

namespace weft::gfa2 {
namespace {

bool IsLegalId(std::string_view name) {
  return name != "*" && std::ranges::all_of(name, absl::ascii_isgraph);
}

}  // namespace

Status Document::EndLine() const {
  job_.output.Write('\n');
  return job_.output.status();
}

std::string Document::Respell(const Hints& hints, std::string_view key, std::string usual) const {
  const std::optional<std::string_view> written = verbatim_ ? FindHint(hints, key) : std::nullopt;
  return written ? std::string(*written) : std::move(usual);
}

Status Document::DeclareSegment(std::string_view name) {
  if (verbatim_ || IsLegalId(name)) return {};
  const std::string escaped = Legal(name);
  WEFT_ASSIGN(std::string id, Claim(escaped));
  job_.losses.Add("segment names", id == escaped ? 0 : 1);
  renamed_segments_.emplace(name, std::move(id));
  return {};
}

std::string_view Document::SegmentName(std::string_view name) const {
  if (renamed_segments_.empty()) return name;
  const auto found = renamed_segments_.find(absl::string_view(name.data(), name.size()));
  return found == renamed_segments_.end() ? name : found->second;
}

Result<Handle> Document::Find(const v1::OrientedSegment& segment) const {
  WEFT_ASSIGN(const SegmentId id, graph().RequireSegment(segment.name()));
  return Handle(id, segment.reverse());
}

Result<uint64_t> Document::Length(SegmentId id) {
  WEFT_ASSIGN(const bool known, segments_.Has(id, kHasLength));
  if (known) return segments_.Length(id);
  if (!assumed_lengths_) WEFT_TRY(AssumeLengths());
  return (*assumed_lengths_)[id];
}

Status Document::AssumeLengths() {
  auto& lengths = assumed_lengths_.emplace();
  const auto need = [&](SegmentId id, uint64_t length) {
    lengths[id] = std::max(lengths[id], length);
    return job_.context.Poll();
  };
  const auto need_by_name = [&](const std::string& name, uint64_t length) -> Status {
    WEFT_ASSIGN(const SegmentId id, graph().RequireSegment(name));
    return need(id, length);
  };
  WEFT_TRY(job_.subgraph.ForEachEdge([&](const v1::Edge& edge) {
    const Cigar cigar = Cigar::Parse(edge.alignment().cigar()).value_or(Cigar());
    WEFT_TRY(need_by_name(edge.first().name(),
                          std::max(edge.first_interval().end(), cigar.ReferenceLength())));
    return need_by_name(edge.second().name(),
                        std::max(edge.second_interval().end(), cigar.QueryLength()));
  }));
  return job_.subgraph.ForEachPlacement([&](const v1::Placement& placement) {
    return need_by_name(placement.segment(), placement.interval().end());
  });
}

std::string Document::Legal(std::string_view name) const {
  if (verbatim_ || IsLegalId(name)) return std::string(name);
  std::string escaped = gfa::EscapeName(name);
  job_.context.Warn("name-escaped", fmt::format("the name \"{}\" is written as \"{}\"",
                                                Excerpt(name), Excerpt(escaped)));
  return escaped;
}

Result<bool> Document::TryClaim(const std::string& id) {
  WEFT_ASSIGN(const std::optional<SegmentId> segment, graph().FindSegment(id));
  if (segment && job_.subgraph.Contains(*segment)) return false;
  return claimed_.insert(id).second;
}

Result<std::string> Document::Claim(std::string_view name) {
  std::string id = Legal(name);
  if (verbatim_) return id;
  WEFT_ASSIGN(const bool claimed, TryClaim(id));
  if (claimed) return id;
  return Invent(id + '~');
}

Result<std::string> Document::Invent(std::string_view prefix) {
  while (true) {
    std::string id = fmt::format("{}{}", prefix, ++last_number_);
    if (spared_.contains(id)) continue;
    WEFT_ASSIGN(const bool claimed, TryClaim(id));
    if (claimed) return id;
  }
}

void Document::Spare(const std::string& name) {
  if (name.size() > 1 && absl::ascii_isdigit(name.back())) spared_.insert(name);
}

void Document::KeepName(std::string_view name, std::string_view id, const Attributes& attributes,
                        gfa::TagWriter& tags) const {
  if (name.empty() || id == name || id == gfa::EscapeName(name)) return;
  const v1::Attribute* own = FindAttribute(attributes, "ID");
  const bool kept = own != nullptr ? own->value() == name : tags.Add(fmt::format("ID:Z:{}", name));
  job_.losses.Add("repeated names", kept ? 0 : 1);
}

void Document::Remember(v1::RecordKind kind, const std::string& name, const std::string& id) {
  if (!verbatim_ && graph().info().counts().groups() > 0) ids_.try_emplace({kind, name}, id);
}

const std::string* Document::Recall(v1::RecordKind kind, const std::string& name) const {
  const auto found = ids_.find(std::pair(kind, name));
  return found == ids_.end() ? nullptr : &found->second;
}

}  // namespace weft::gfa2
