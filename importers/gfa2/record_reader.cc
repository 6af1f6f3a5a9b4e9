#include "importers/gfa2/record_reader.h"

#include <fmt/core.h>

#include <utility>

#include "importers/gfa2/shape.h"
#include "storage/model/edges.h"
#include "storage/model/text.h"

namespace weft::gfa2 {
namespace {

void HintIfRespelled(std::string_view key, std::string_view written, std::string_view usual,
                     Hints& hints) {
  if (written != usual) AddHint(hints, key, written);
}

// Removes a final leader tag that applies, and makes the edge the dovetail that it states.
void ApplyLeaderTag(uint64_t first_length, uint64_t second_length, std::string_view& tags,
                    v1::Edge& edge) {
  const size_t start = tags.rfind('\t');
  if (start == std::string_view::npos || !tags.substr(start + 1).starts_with(kLeaderTag)) return;
  const std::string_view rest = tags.substr(start + 1 + kLeaderTag.size());
  if (rest != ":i:1" && rest != ":i:2") return;
  const bool second_leads = rest == ":i:2";
  const auto reaches = [](const v1::Interval& interval, uint64_t length, bool right) {
    return right ? interval.end() == length : interval.begin() == 0;
  };
  if (!reaches(edge.first_interval(), first_length, edge.first().reverse() == second_leads) ||
      !reaches(edge.second_interval(), second_length, edge.second().reverse() != second_leads)) {
    return;
  }
  edge.set_kind(v1::Edge::KIND_DOVETAIL);
  edge.set_second_leads(second_leads);
  AddHint(*edge.mutable_hints(), kLeaderHint);
  tags = tags.substr(0, start);
}

// Whether a link, which is far smaller, says all that the edge does.
bool IsBareLink(const v1::Edge& edge) {
  if (!edge.name().empty() || edge.kind() != v1::Edge::KIND_DOVETAIL || edge.second_leads() ||
      !edge.hints().empty() || !edge.alignment().trace().empty()) {
    return false;
  }
  const Cigar cigar = Cigar::Parse(edge.alignment().cigar()).value_or(Cigar());
  return cigar.ReferenceLength() == ToRange(edge.first_interval()).size() &&
         cigar.QueryLength() == ToRange(edge.second_interval()).size();
}

}  // namespace

void RecordReader::BeginFile(Dialect dialect, uint64_t spacing) {
  dialect_ = dialect;
  spacing_ = spacing;
}

Status RecordReader::Read(std::string_view line) {
  line_ = line;
  Split(line, '\t', fields_);
  if (const std::optional<Dialect> shape = DialectOfLine(fields_); shape && shape != dialect_) {
    return diagnostics_.Error("the {} line is written as in {}, but the file is {}", fields_[0],
                              FormatName(*shape), FormatName(dialect_));
  }
  if (fields_[0] == "E") return ReadEdge();
  if (fields_[0] == "L") return ReadLink();
  return fields_[0] == "F" ? ReadFragment() : ReadGap();
}

Status RecordReader::ReadEdge() {
  WEFT_TRY(RequireColumns(daf() ? 10 : 9));
  edge_.Clear();
  Hints& hints = *edge_.mutable_hints();
  WEFT_TRY(ReadName(*edge_.mutable_name()));
  WEFT_ASSIGN(const size_t column, ReadEnds(*edge_.mutable_first(), *edge_.mutable_second()));
  WEFT_ASSIGN(const Side first, ReadSide(edge_.first().name(), column));
  WEFT_ASSIGN(const Side second, ReadSide(edge_.second().name(), column + 2));
  SetInterval(first.range, *edge_.mutable_first_interval());
  SetInterval(second.range, *edge_.mutable_second_interval());
  HintIfRespelled(
      kPositionsHint, Columns(column, column + 3),
      first.known && second.known ? first.Spell(dialect_) + '\t' + second.Spell(dialect_) : "",
      hints);

  WEFT_ASSIGN(std::string_view tags, ReadTags(column + 5));
  v1::Alignment& alignment = *edge_.mutable_alignment();
  WEFT_TRY(ReadAlignment(dialect_, fields_[column + 4], tags, spacing_, alignment, diagnostics_));
  HintIfRespelled(kAlignmentHint, fields_[column + 4], SpellAlignment(alignment), hints);
  if (MustCover(alignment) && first.known && second.known)
    WEFT_TRY(CheckCoverage(alignment, first.range, second.range.size(), diagnostics_));

  ClassifyEdge(first.length, second.length, edge_);
  ApplyLeaderTag(first.length, second.length, tags, edge_);
  // DAF cannot reverse the first segment, so this is how it writes a link that leaves a start.
  if (daf() && edge_.kind() == v1::Edge::KIND_DOVETAIL && edge_.second_leads() &&
      alignment.trace().empty()) {
    TurnEdge(edge_);
    if (!IsBareLink(edge_)) AddHint(hints, kTurnedHint);
  }
  return StoreEdge(tags);
}

Status RecordReader::ReadLink() {
  if (IsGfa1Line(fields_) && !DialectOfLine(fields_))
    return diagnostics_.Error("the L line is written as in GFA 1, but the file is daf");
  WEFT_TRY(RequireColumns(8));
  edge_.Clear();
  Hints& hints = *edge_.mutable_hints();
  WEFT_TRY(ReadName(*edge_.mutable_name()));
  WEFT_TRY(ReadOriented(fields_[2], fields_[3], *edge_.mutable_first()));
  WEFT_TRY(ReadOriented(fields_[4], fields_[5], *edge_.mutable_second()));
  WEFT_ASSIGN(const uint64_t first, ReadNumber(fields_[6], "overlap", diagnostics_));
  WEFT_ASSIGN(const uint64_t second, ReadNumber(fields_[7], "overlap", diagnostics_));
  const uint64_t first_length = LengthOf(fields_[2]).value_or(first);
  const uint64_t second_length = LengthOf(fields_[4]).value_or(second);
  if (first > first_length || second > second_length) {
    return diagnostics_.Error("overlaps of {} and {} bases exceed segments of {} and {}", first,
                              second, first_length, second_length);
  }
  SetDovetail(first, first_length, second, second_length, edge_);
  HintIfRespelled(kPositionsHint, Columns(6, 7), fmt::format("{}\t{}", first, second), hints);

  const bool bare = fields_.size() == 8 || fields_[8].empty() || IsShapedLikeTag(fields_[8]);
  AddHint(hints, kLinkHint, bare ? "bare" : "");
  WEFT_ASSIGN(const std::string_view tags, ReadTags(bare ? 8 : 9));
  if (bare) return StoreEdge(tags);
  v1::Alignment& alignment = *edge_.mutable_alignment();
  WEFT_TRY(ReadAlignment(dialect_, fields_[8], tags, spacing_, alignment, diagnostics_));
  HintIfRespelled(kAlignmentHint, fields_[8], SpellAlignment(alignment), hints);
  WEFT_TRY(CheckCoverage(alignment, ToRange(edge_.first_interval()), second, diagnostics_));
  // A trace always runs along the forward strand of the first segment.
  if (edge_.first().reverse() && !alignment.trace().empty()) TurnEdge(edge_);
  return StoreEdge(tags);
}

Status RecordReader::StoreEdge(std::string_view tags) {
  if (!IsBareLink(edge_)) {
    ParseTagText(tags, *edge_.mutable_attributes());
    return sink_.Add(edge_);
  }
  WEFT_ASSIGN(const SegmentId from, sink_.Intern(edge_.first().name()));
  WEFT_ASSIGN(const SegmentId to, sink_.Intern(edge_.second().name()));
  return sink_.AddLink({from, edge_.first().reverse()}, {to, edge_.second().reverse()},
                       SpellAlignment(edge_.alignment()), tags);
}

Status RecordReader::ReadFragment() {
  const size_t column = daf() ? 4 : 3;
  WEFT_TRY(RequireColumns(column + 5));
  WEFT_TRY(CheckId(fields_[1], diagnostics_));
  v1::OrientedSegment read;
  WEFT_TRY(daf() ? ReadOriented(fields_[3], fields_[2], read) : ReadReference(fields_[2], read));
  v1::Placement placement;
  Hints& hints = *placement.mutable_hints();
  placement.mutable_segment()->assign(fields_[1]);
  if (read.name() != "*") placement.set_read(read.name());
  placement.set_reverse(read.reverse());
  placement.set_external(true);

  WEFT_ASSIGN(const Side host, ReadSide(fields_[1], column));
  SetInterval(host.range, *placement.mutable_interval());
  WEFT_ASSIGN(const std::string_view tags, ReadTags(column + 5));
  ParseTagText(tags, *placement.mutable_attributes());
  WEFT_TRY(ReadFragmentInterval(column + 2, placement));
  const Range on_read = ToRange(placement.read_interval());
  HintIfRespelled(
      kPositionsHint, Columns(column, column + 3),
      host.known ? host.Spell(dialect_) + '\t' + SpellInterval(dialect_, on_read, {}) : "", hints);

  v1::Alignment& alignment = *placement.mutable_alignment();
  WEFT_TRY(ReadAlignment(dialect_, fields_[column + 4], tags, spacing_, alignment, diagnostics_));
  HintIfRespelled(kAlignmentHint, fields_[column + 4], SpellAlignment(alignment), hints);
  if (MustCover(alignment) && host.known && placement.has_read_interval())
    WEFT_TRY(CheckCoverage(alignment, host.range, on_read.size(), diagnostics_));
  return sink_.Add(placement);
}

Status RecordReader::ReadFragmentInterval(size_t column, v1::Placement& placement) {
  WEFT_ASSIGN(const Positions positions,
              Positions::Read(dialect_, fields_[column], fields_[column + 1], diagnostics_));
  WEFT_ASSIGN(const Range range,
              positions.Resolve(placement.read(), positions.PlausibleLength(), diagnostics_));
  if (positions.need_length()) {
    AddAttribute(*placement.mutable_attributes(), kFragmentPositions, "",
                 fmt::format("{} {}", fields_[column], fields_[column + 1]));
  } else {
    SetInterval(range, *placement.mutable_read_interval());
  }
  return {};
}

Status RecordReader::ReadGap() {
  WEFT_TRY(RequireColumns(daf() ? 7 : 6));
  v1::Gap gap;
  WEFT_TRY(ReadName(*gap.mutable_name()));
  WEFT_ASSIGN(const size_t column, ReadEnds(*gap.mutable_first(), *gap.mutable_second()));
  std::string_view written = Columns(column, column + 1);
  std::string_view distance = fields_[column];
  if (daf() && distance.starts_with('$')) {
    // Measured back from the first segment's start.
    written.remove_prefix(1);
    distance.remove_prefix(1);
    if (gap.second().reverse()) {
      gap.mutable_first()->set_reverse(true);
      gap.mutable_second()->set_reverse(false);
    } else {
      gap.mutable_first()->Swap(gap.mutable_second());
      AddHint(*gap.mutable_hints(), kTurnedHint);
    }
  }
  const bool negative = distance.starts_with('-');
  WEFT_ASSIGN(const uint64_t size,
              ReadNumber(distance.substr(negative ? 1 : 0), "distance", diagnostics_));
  gap.set_distance(static_cast<int64_t>(size) * (negative ? -1 : 1));
  if (daf() || fields_[column + 1] != "*") {
    WEFT_ASSIGN(const uint64_t variance, ReadNumber(fields_[column + 1], "variance", diagnostics_));
    if (!daf() || variance != 0) gap.set_variance(variance);
  }
  HintIfRespelled(kDistanceHint, written, SpellDistance(dialect_, gap), *gap.mutable_hints());
  WEFT_ASSIGN(const std::string_view tags, ReadTags(column + 2));
  ParseTagText(tags, *gap.mutable_attributes());
  gap.set_shortcut(FindTagValue(tags, "SC:i:") == "1");
  return sink_.Add(gap);
}

Status RecordReader::RequireColumns(size_t count) {
  if (fields_.size() >= count) return {};
  return diagnostics_.Error("the {} line has {} columns, but {} needs {}", fields_[0],
                            fields_.size(), FormatName(dialect_), count);
}

std::string_view RecordReader::Columns(size_t first, size_t last) const {
  return {fields_[first].data(), fields_[last].data() + fields_[last].size()};
}

Result<std::string_view> RecordReader::ReadTags(size_t column) {
  const std::string_view tags = line_.substr(Columns(0, column - 1).size());
  WEFT_TRY(CheckTags(tags, diagnostics_));
  return tags;
}

Status RecordReader::ReadName(std::string& name) {
  if (fields_[1] == "*") return {};
  WEFT_TRY(CheckId(fields_[1], diagnostics_));
  name = fields_[1];
  if (daf()) return {};
  const std::optional<SegmentId> segment = sink_.Find(name);
  if (ids_.insert(name).second && !(segment && sink_.IsDefined(*segment))) return {};
  return diagnostics_.Deviation("duplicate-id", "the identifier \"{}\" is defined more than once",
                                Excerpt(name));
}

Status RecordReader::ReadOriented(std::string_view name, std::string_view sign,
                                  v1::OrientedSegment& oriented) {
  if (!IsSign(sign)) return diagnostics_.Error("expected + or -, not \"{}\"", Excerpt(sign));
  WEFT_TRY(CheckId(name, diagnostics_));
  SetOriented(name, sign == "-", oriented);
  return {};
}

Status RecordReader::ReadReference(std::string_view reference, v1::OrientedSegment& oriented) {
  if (!IsReference(reference))
    return diagnostics_.Error("\"{}\" is not an identifier and a + or -", Excerpt(reference));
  const size_t size = reference.size() - 1;
  return ReadOriented(reference.substr(0, size), reference.substr(size), oriented);
}

Result<size_t> RecordReader::ReadEnds(v1::OrientedSegment& first, v1::OrientedSegment& second) {
  WEFT_TRY(daf() ? ReadOriented(fields_[2], "+", first) : ReadReference(fields_[2], first));
  WEFT_TRY(daf() ? ReadOriented(fields_[4], fields_[3], second)
                 : ReadReference(fields_[3], second));
  return daf() ? size_t{5} : size_t{4};
}

std::optional<uint64_t> RecordReader::LengthOf(std::string_view segment) const {
  const std::optional<SegmentId> id = sink_.Find(segment);
  return id ? sink_.Length(*id) : std::nullopt;
}

Result<RecordReader::Side> RecordReader::ReadSide(std::string_view segment, size_t column) {
  WEFT_ASSIGN(const Positions positions,
              Positions::Read(dialect_, fields_[column], fields_[column + 1], diagnostics_));
  const std::optional<uint64_t> length = LengthOf(segment);
  Side side{{}, length.value_or(positions.PlausibleLength()), length.has_value()};
  WEFT_ASSIGN(side.range, positions.Resolve(segment, side.length, diagnostics_));
  return side;
}

}  // namespace weft::gfa2
