#include "importers/gfa/edge_lines.h"

#include <algorithm>
#include <array>

#include "importers/gfa/field_checks.h"
#include "storage/model/attributes.h"
#include "storage/model/cigar.h"
#include "storage/model/edges.h"
#include "storage/model/gfa_syntax.h"
#include "storage/model/text.h"

namespace weft::gfa {
namespace {

v1::Placement PlacementOfContained(const v1::Edge& edge) {
  v1::Placement placement;
  placement.set_derived(true);
  placement.set_segment(edge.first().name());
  *placement.mutable_interval() = edge.first_interval();
  placement.set_read(edge.second().name());
  placement.set_reverse(edge.first().reverse() != edge.second().reverse());
  *placement.mutable_read_interval() = edge.second_interval();
  if (const std::optional<Cigar> cigar = Cigar::Parse(edge.alignment().cigar())) {
    placement.mutable_alignment()->set_cigar(
        (edge.first().reverse() ? cigar->Reversed() : *cigar).ToString());
  }
  return placement;
}

}  // namespace

Status EdgeLines::ReadLink(LineCursor& line) {
  WEFT_ASSIGN(const Ends ends, ReadEnds('L', line));
  WEFT_ASSIGN(const std::string_view overlap, ReadOverlap(line));
  WEFT_TRY(CheckTags(diagnostics_, 'L', line.text()));
  return sink_.AddLink(ends.from, ends.to, overlap, line.text());
}

Status EdgeLines::ReadContainment(LineCursor& line) {
  WEFT_ASSIGN(const Ends ends, ReadEnds('C', line));
  std::string_view text;
  if (!line.TakeFields({&text, 1})) return MissingFields(diagnostics_, 'C');
  WEFT_ASSIGN(const uint64_t position, ReadCoordinate(diagnostics_, "position", text));
  WEFT_ASSIGN(const std::string_view overlap, ReadOverlap(line));
  WEFT_TRY(CheckTags(diagnostics_, 'C', line.text()));
  containments_.push_back({ends, position, diagnostics_.here().line, std::string(text),
                           std::string(overlap), std::string(line.text())});
  return {};
}

Status EdgeLines::ReadJump(LineCursor& line) {
  WEFT_ASSIGN(const Ends ends, ReadEnds('J', line));
  std::string_view text;
  if (!line.TakeFields({&text, 1})) return MissingFields(diagnostics_, 'J');
  const std::string_view tags = line.text();
  WEFT_TRY(CheckTags(diagnostics_, 'J', tags));
  auto gap = MakeRecord<v1::Gap>(ends, tags);
  gap.set_shortcut(FindTagValue(tags, "SC:i:") == "1" || FindTagValue(tags, "SC:Z:") == "true");
  if (text != "*") {
    constexpr auto kBound = static_cast<int64_t>(kMaxCoordinate);
    const std::optional<int64_t> distance = ParseSigned(text);
    if (!distance || *distance <= -kBound || *distance >= kBound) {
      return diagnostics_.Error(
          "the distance \"{}\" is neither \"*\" nor a whole number below 2^60", Excerpt(text));
    }
    gap.set_distance(*distance);
    if (std::to_string(*distance) != text) AddHint(*gap.mutable_hints(), kNumbersHint, text);
  }
  return sink_.Add(gap);
}

Status EdgeLines::Finish() {
  for (const Containment& containment : containments_) {
    diagnostics_.set_line(containment.line);
    WEFT_TRY(diagnostics_.Recover(AddContainment(containment)));
  }
  return {};
}

Result<EdgeLines::Ends> EdgeLines::ReadEnds(char line_type, LineCursor& line) {
  std::array<std::string_view, 4> fields;
  if (!line.TakeFields(fields)) return MissingFields(diagnostics_, line_type);
  WEFT_ASSIGN(const Handle from, ReadOriented(fields[0], fields[1]));
  WEFT_ASSIGN(const Handle to, ReadOriented(fields[2], fields[3]));
  return Ends{from, to};
}

Result<Handle> EdgeLines::ReadOriented(std::string_view name, std::string_view orientation) {
  if (orientation != "+" && orientation != "-") {
    return diagnostics_.Error("the orientation \"{}\" is neither + nor -", Excerpt(orientation));
  }
  if (name.empty()) return diagnostics_.Error("the segment name is empty");
  WEFT_ASSIGN(const SegmentId id, sink_.Intern(name));
  return Handle(id, orientation == "-");
}

Result<std::string_view> EdgeLines::ReadOverlap(LineCursor& line) {
  std::string_view overlap;
  if (!HasOverlapColumn(line.text())) {
    WEFT_TRY(
        diagnostics_.Deviation("overlap-missing", "the line has no overlap; \"*\" is assumed"));
    return overlap;
  }
  line.TakeFields({&overlap, 1});
  if (overlap == valid_overlap_ || overlap == "*") return overlap;
  if (!Cigar::Parse(overlap)) {
    return diagnostics_.Error("the overlap \"{}\" is neither \"*\" nor a CIGAR such as 55M",
                              Excerpt(overlap));
  }
  valid_overlap_ = overlap;
  return overlap;
}

template <typename Record>
Record EdgeLines::MakeRecord(Ends ends, std::string_view tags) const {
  Record record;
  SetOriented(sink_.Name(ends.from.segment()), ends.from.reverse(), *record.mutable_first());
  SetOriented(sink_.Name(ends.to.segment()), ends.to.reverse(), *record.mutable_second());
  ParseTagText(tags, *record.mutable_attributes());
  const std::string_view name = FindTagValue(tags, "ID:Z:").value_or("");
  if (IsUtf8(name)) record.mutable_name()->assign(name);
  return record;
}

Status EdgeLines::AddContainment(const Containment& containment) {
  auto edge = MakeRecord<v1::Edge>(containment.ends, containment.tags);
  edge.set_kind(v1::Edge::KIND_CONTAINMENT);
  if (containment.overlap.empty()) {
    AddHint(*edge.mutable_hints(), kNoOverlapHint);
  } else if (containment.overlap != "*") {
    edge.mutable_alignment()->set_cigar(containment.overlap);
  }
  WEFT_TRY(SetContainedIntervals(containment, edge));
  if (std::to_string(edge.first_interval().begin()) != containment.position_text) {
    AddHint(*edge.mutable_hints(), kNumbersHint, containment.position_text);
  }
  WEFT_TRY(sink_.Add(edge));
  return sink_.Add(PlacementOfContained(edge));
}

Status EdgeLines::SetContainedIntervals(const Containment& containment, v1::Edge& edge) {
  const std::optional<Cigar> cigar = Cigar::Parse(containment.overlap);
  const uint64_t contained =
      sink_.Length(containment.ends.to.segment()).value_or(cigar ? cigar->QueryLength() : 0);
  const uint64_t end = containment.position + (cigar ? cigar->ReferenceLength() : contained);
  const uint64_t container =
      sink_.Length(containment.ends.from.segment()).value_or(kMaxCoordinate - 1);
  SetInterval({std::min(containment.position, container), std::min(end, container)},
              *edge.mutable_first_interval());
  SetInterval({0, contained}, *edge.mutable_second_interval());
  // Without a CIGAR the end is only an estimate.
  if ((cigar ? end : containment.position) <= container) return {};
  return diagnostics_.Deviation("position-past-end",
                                "the containment runs to {}, but segment \"{}\" has {} bases", end,
                                Excerpt(edge.first().name()), container);
}

}  // namespace weft::gfa
