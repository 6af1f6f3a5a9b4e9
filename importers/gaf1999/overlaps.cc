#include "importers/gaf1999/overlaps.h"

#include <absl/strings/str_join.h>

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <vector>

#include "storage/model/edges.h"
#include "storage/model/text.h"

namespace weft::gaf {
namespace {

// The dashes that an <align> list puts into one of the two rows, or nothing if one lies outside it.
std::optional<Pads> DashesOf(const std::vector<int64_t>& list, bool second, Range interval,
                             bool reverse) {
  std::vector<uint64_t> offsets;
  for (const int64_t value : list) {
    if ((value < 0) != second) continue;
    const auto index = static_cast<uint64_t>(std::abs(value));
    if (index <= interval.begin || index > interval.end + 1) return std::nullopt;
    offsets.push_back(reverse ? interval.end + 1 - index : index - 1 - interval.begin);
  }
  std::sort(offsets.begin(), offsets.end());
  Pads pads;
  for (const uint64_t offset : offsets) pads.Add(offset);
  return pads;
}

// An edge that had no name in another format has none again, so its id is free to name another.
bool StaysUnnamed(const Header& header) {
  const std::optional<OrientedType> type = OrientedType::Parse(header.type);
  return header.name.empty() && type && !type->is_gap();
}

}  // namespace

Status Overlaps::Restore() {
  WEFT_TRY(context_.sink.ForEach<v1::Edge>([&](const v1::Edge& edge) {
    if (const std::optional<uint64_t> id = NumberHint(edge.hints(), kIdHint)) {
      ids_.Restore(*id, edge.name(), edge.hints());
    } else if (!edge.name().empty()) {
      ids_.ReserveName(edge.name());
    }
    return Status();
  }));
  return context_.sink.ForEach<v1::Group>([&](const v1::Group& group) {
    if (!FindHint(group.hints(), kContigHint)) return Status();
    std::vector<std::string_view> ids;
    SplitWords(FindHint(group.hints(), kIdHint).value_or(""), ids);
    for (int i = 0; i < std::min(group.members_size(), static_cast<int>(ids.size())); ++i) {
      if (const std::optional<uint64_t> id = ParseUnsigned(ids[i]))
        ids_.Restore(*id, group.members(i).name(), false);
    }
    return Status();
  });
}

Status Overlaps::Define(const Overlap& overlap) {
  const Header& header = overlap.header;
  return StaysUnnamed(header) ? ids_.DefineUnnamed(header) : ids_.Define(header).status();
}

Status Overlaps::Add(const Overlap& overlap) {
  const Header& header = overlap.header;
  GraphSink& sink = context_.sink;
  v1::Edge edge;
  WEFT_ASSIGN(const SegmentId first, SetEnd(overlap, overlap.first, *edge.mutable_first(),
                                            *edge.mutable_first_interval()));
  WEFT_ASSIGN(const SegmentId second, SetEnd(overlap, overlap.second, *edge.mutable_second(),
                                             *edge.mutable_second_interval()));
  const std::optional<OrientedType> type = OrientedType::Parse(header.type);
  const bool oriented = type && !type->is_gap();
  if (!StaysUnnamed(header)) edge.set_name(*ids_.Find(header.id));
  if (oriented) {
    WEFT_TRY(ApplyType(*type, overlap, first, second, edge));
  } else {
    AddScores(overlap.scores, *edge.mutable_attributes());
    ClassifyEdge(sink.Length(first).value_or(kMaxCoordinate),
                 sink.Length(second).value_or(kMaxCoordinate), edge);
  }
  AddHeaderHints(header, edge.name(), *edge.mutable_hints());
  if (overlap.align) WEFT_TRY(SetAlignment(overlap, edge));
  if (edge.kind() == v1::Edge::KIND_DOVETAIL) {
    const LeadingView view = ViewFromLeader(edge);
    paths_.NoteArc(false, {edge.second_leads() ? second : first, view.leader.reverse()},
                   {edge.second_leads() ? first : second, view.follower.reverse()},
                   -static_cast<int64_t>(view.follower_interval.size()),
                   -static_cast<int64_t>(view.leader_interval.size()));
  }
  context_.diagnostics.set_here(header.where);
  return sink.Add(edge);
}

Result<SegmentId> Overlaps::SetEnd(const Overlap& overlap, const Reference& reference,
                                   v1::OrientedSegment& end, v1::Interval& interval) {
  const Location where = LocationOf(overlap.header, reference);
  WEFT_ASSIGN(const SegmentId segment, contigs_.Require(reference.id, where));
  SetOriented(context_.sink.Name(segment), reference.reverse, end);
  SetInterval(reference.range, interval);
  // The range (1,1) is all that can be written for an empty contig.
  const std::optional<uint64_t> length = context_.sink.Length(segment);
  if (length && reference.range.end > std::max<uint64_t>(*length, 1)) {
    WEFT_TRY(context_.diagnostics.DeviationAt(where, "range-past-end",
                                              "the index {} lies past the {} bases of contig {}",
                                              reference.range.end, *length, reference.id));
  }
  return segment;
}

Status Overlaps::ApplyType(OrientedType type, const Overlap& overlap, SegmentId first,
                           SegmentId second, v1::Edge& edge) {
  const Header& header = overlap.header;
  const auto contradicts = [](const Reference& reference, bool reverse) {
    return reference.range.size() > 1 && reference.reverse != reverse;
  };
  if (contradicts(overlap.first, type.first_reverse) ||
      contradicts(overlap.second, type.second_reverse))
    return context_.diagnostics.ErrorAt(
        header.where, "the strands in <spec> contradict the type {}", header.type);
  edge.mutable_first()->set_reverse(type.first_reverse);
  edge.mutable_second()->set_reverse(type.second_reverse);
  edge.set_kind(type.kind == OrientedType::kContains ? v1::Edge::KIND_CONTAINMENT
                : type.kind == OrientedType::kLocal  ? v1::Edge::KIND_INTERNAL
                                                     : v1::Edge::KIND_DOVETAIL);
  if (type.kind == OrientedType::kAbut) {
    SetDovetail(0, context_.sink.Length(first).value_or(0), 0,
                context_.sink.Length(second).value_or(0), edge);
  }
  for (const Score& score : overlap.scores) {
    if (score.type != kEmptyFirstType && score.type != kEmptySecondType) {
      AddScores({score}, *edge.mutable_attributes());
      continue;
    }
    v1::Interval& interval = score.type == kEmptyFirstType ? *edge.mutable_first_interval()
                                                           : *edge.mutable_second_interval();
    const std::optional<uint64_t> at = ParseUnsigned(score.value);
    if (!at || (*at != interval.begin() && *at != interval.end()))
      return context_.diagnostics.ErrorAt(header.where, "<score({})> {} is no end of its range",
                                          score.type, Excerpt(score.value));
    SetInterval({*at, *at}, interval);
  }
  return {};
}

Status Overlaps::SetAlignment(const Overlap& overlap, v1::Edge& edge) {
  const std::vector<int64_t>& list = *overlap.align;
  const Range first = ToRange(edge.first_interval());
  const Range second = ToRange(edge.second_interval());
  const std::optional<Pads> above = DashesOf(list, false, first, edge.first().reverse());
  const std::optional<Pads> below = DashesOf(list, true, second, edge.second().reverse());
  if (!above || !below)
    return context_.diagnostics.ErrorAt(overlap.align_where,
                                        "an index of <align> lies outside the {} range of <spec>",
                                        above ? "second" : "first");
  const uint64_t columns = first.size() + above->size();
  if (columns != second.size() + below->size())
    return context_.diagnostics.ErrorAt(overlap.align_where,
                                        "the aligned rows have {} and {} columns", columns,
                                        second.size() + below->size());
  const Cigar cigar = AlignRow(*above, {{0, columns}, *below});
  edge.mutable_alignment()->set_cigar(cigar.ToString());
  if (AlignList(edge, cigar) != list)
    AddHint(*edge.mutable_hints(), kAlignHint, absl::StrJoin(list, " "));
  return {};
}

bool Overlaps::KnowsAll(const Joins& joins) const {
  return std::all_of(joins.overlaps.begin(), joins.overlaps.end(),
                     [&](uint64_t id) { return ids_.Find(id) != nullptr; });
}

Status Overlaps::AddJoins(const Joins& joins, const std::string& contig) {
  v1::Group group;
  group.set_name(contig + ".joins");
  group.set_type("joins");
  AddHint(*group.mutable_hints(), kContigHint, contig);
  AddHint(*group.mutable_hints(), kIdHint, absl::StrJoin(joins.overlaps, " "));
  if (!joins.type.empty()) AddHint(*group.mutable_hints(), kTypeHint, joins.type);
  for (const uint64_t id : joins.overlaps) {
    if (ids_.Find(id) == nullptr) WEFT_TRY(ids_.AddPlaceholder(id, joins.where).status());
    v1::Group::Member& member = *group.add_members();
    Header unnamed;
    unnamed.id = id;
    member.set_name(ids_.NameLate(unnamed));
    if (ids_.IsDefined(id)) member.set_kind(v1::RECORD_KIND_EDGE);
  }
  context_.diagnostics.set_here(joins.where);
  return context_.sink.Add(group);
}

}  // namespace weft::gaf
