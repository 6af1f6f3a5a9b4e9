#include "importers/gfa/segment_lines.h"

#include <algorithm>
#include <tuple>

#include "importers/gfa/field_checks.h"
#include "storage/model/attributes.h"
#include "storage/model/gfa_syntax.h"
#include "storage/model/text.h"

namespace weft::gfa {
namespace {

// The value of an integer tag, if it can be a length or an offset.
std::optional<uint64_t> AsCoordinate(std::string_view value) {
  const std::optional<int64_t> number = ParseSigned(Trim(value));
  if (!number || static_cast<uint64_t>(*number) >= kMaxCoordinate) return std::nullopt;
  return *number;
}

}  // namespace

Status SegmentLines::Read(LineCursor& line) {
  Status outcome = ReadFields(line);
  if (!outcome.ok()) sink_.DiscardBases();
  return outcome;
}

Status SegmentLines::ReadFields(LineCursor& line) {
  std::string_view name;
  if (!line.TakeFields({&name, 1}) || line.text().empty()) return MissingFields(diagnostics_, 'S');
  WEFT_TRY(CheckName(diagnostics_, "segment", name));
  WEFT_ASSIGN(const SegmentId id, sink_.Intern(name));
  WEFT_ASSIGN(const std::optional<uint64_t> bases, ReadSequence(line));
  WEFT_TRY(line.RequireAll());
  const std::string_view tags = line.text();
  WEFT_TRY(CheckTags(diagnostics_, 'S', tags));
  WEFT_ASSIGN(const std::optional<uint64_t> length, SettleLength(bases, tags));
  WEFT_TRY(bases == 0 ? AddEmptySegment(id, tags) : sink_.AddPlainSegment(id, length, tags));
  return tags.empty() ? Status() : NoteStablePosition(id, tags);
}

Result<std::optional<uint64_t>> SegmentLines::ReadSequence(LineCursor& line) {
  if (line.text() == "\t*" || line.text().starts_with("\t*\t")) {
    line.Skip(2);
    return std::optional<uint64_t>();
  }
  uint64_t length = 0;
  WEFT_TRY(line.StreamField([&](std::string_view bases) {
    if (!AreLegalBases(bases)) WEFT_TRY(CheckOddBases(bases, length));
    length += bases.size();
    return sink_.AppendBases(bases);
  }));
  return std::optional(length);
}

Status SegmentLines::CheckOddBases(std::string_view bases, uint64_t offset) {
  if (offset == 0 && ParseUnsigned(bases)) {
    return diagnostics_.Error("the sequence is the number {}; if this is GFA 2, give --format gfa2",
                              bases);
  }
  const auto odd = std::ranges::find_if(
      bases, [](char base) { return !IsLegalBase(base) && base != '-' && base != '*'; });
  if (odd != bases.end()) {
    return diagnostics_.Error("the sequence holds \"{}\" at position {}", Excerpt({&*odd, 1}),
                              offset + (odd - bases.begin()) + 1);
  }
  return diagnostics_.Deviation("sequence-illegal", "GFA allows no '-' or '*' within a sequence");
}

Result<std::optional<uint64_t>> SegmentLines::SettleLength(std::optional<uint64_t> bases,
                                                           std::string_view tags) {
  const std::optional<std::string_view> text = FindTagValue(tags, "LN:i:");
  if (!text) return bases;
  const std::optional<uint64_t> stated = AsCoordinate(*text);
  if (bases && stated != bases) {
    WEFT_TRY(diagnostics_.Deviation("length-mismatch", "LN is {}, but the sequence has {} bases",
                                    Excerpt(*text), *bases));
  }
  if (!bases && !stated) {
    return diagnostics_.Error("the length \"{}\" is not a whole number from 0 to 2^60",
                              Excerpt(*text));
  }
  return bases ? bases : stated;
}

Status SegmentLines::AddEmptySegment(SegmentId id, std::string_view tags) {
  WEFT_TRY(diagnostics_.Deviation("sequence-empty", "the sequence is empty; GFA asks for \"*\""));
  v1::Segment segment;
  segment.mutable_name()->assign(sink_.Name(id));
  segment.set_length(0);
  ParseTagText(tags, *segment.mutable_attributes());
  AddHint(*segment.mutable_hints(), kEmptySequenceHint);
  return sink_.AddSegment(segment);
}

Status SegmentLines::NoteStablePosition(SegmentId id, std::string_view tags) {
  const std::optional<std::string_view> name = FindTagValue(tags, "SN:Z:");
  if (!name || name->empty() || !IsUtf8(*name)) return {};
  const std::optional<uint64_t> offset = AsCoordinate(FindTagValue(tags, "SO:i:").value_or(""));
  // vg marks a segment that lies on no stable sequence with a negative offset.
  if (!offset) return {};
  const bool alternate = AsCoordinate(FindTagValue(tags, "SR:i:").value_or("")) != 0;
  const auto [entry, added] = stable_numbers_.try_emplace(
      absl::string_view(name->data(), name->size()), stable_names_.size());
  if (added) stable_names_.emplace_back(*name);
  positions_.push_back({entry->second, alternate, *offset, id, diagnostics_.here().line});
  return {};
}

Status SegmentLines::Finish() {
  const auto key = [](const StablePosition& at) {
    return std::tuple(at.sequence, at.alternate, at.offset, at.segment);
  };
  std::ranges::sort(positions_, {}, key);
  // A segment may be defined twice.
  positions_.erase(std::ranges::unique(positions_, {}, key).begin(), positions_.end());
  for (size_t next = 0; next < positions_.size();) {
    WEFT_TRY(diagnostics_.Recover(AddStablePath(next)));
  }
  return {};
}

Status SegmentLines::AddStablePath(size_t& next) {
  const StablePosition& first = positions_[next];
  std::vector<Handle> steps;
  for (uint64_t end = first.offset; next < positions_.size(); ++next) {
    const StablePosition& at = positions_[next];
    if (at.sequence != first.sequence || at.alternate != first.alternate || at.offset != end) break;
    steps.emplace_back(at.segment, false);
    end += sink_.Length(at.segment).value_or(0);
  }
  v1::Path path;
  path.set_kind(first.alternate ? v1::Path::KIND_STABLE_ALTERNATE
                                : v1::Path::KIND_STABLE_REFERENCE);
  path.set_name(stable_names_[first.sequence]);
  path.set_start(first.offset);
  diagnostics_.set_line(first.line);
  sink_.BeginPath();
  WEFT_TRY(sink_.AddSteps(steps));
  return sink_.EndPath(path);
}

}  // namespace weft::gfa
