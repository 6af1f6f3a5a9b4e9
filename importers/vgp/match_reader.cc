// Matches: .sxs, .sxr and .ala.
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "importers/vgp/numbering.h"
#include "importers/vgp/object.h"
#include "storage/model/cigar.h"
#include "storage/model/edges.h"
#include "storage/model/text.h"

namespace weft::vgp {
namespace {

// As a line states them. A length of 0 is unknown.
struct StatedIntervals {
  int64_t a_start = 0;
  int64_t a_end = 0;
  int64_t b_start = 0;
  int64_t b_end = 0;
  int64_t a_length = 0;
  int64_t b_length = 0;
};

struct KnownMap {
  std::string name;
  double length = 0;
};

std::optional<StatedIntervals> IntervalsOf(const Object& object) {
  const Line& opening = *object.lines.front();
  if (opening.fields.values.size() > 2) {
    return StatedIntervals{opening[2].number, opening[3].number, opening[4].number,
                           opening[5].number};
  }
  const Line* line = object.Find(Role::kIntervals);
  if (line == nullptr) return std::nullopt;
  const Fields& at = line->fields;
  if (at.values.size() == 4)
    return StatedIntervals{at[0].number, at[1].number, at[2].number, at[3].number};
  return StatedIntervals{at[0].number, at[1].number, at[3].number,
                         at[4].number, at[2].number, at[5].number};
}

Range Between(int64_t a, int64_t b) {
  return {static_cast<uint64_t>(std::min(a, b)), static_cast<uint64_t>(std::max(a, b))};
}

std::optional<int64_t> CountIn(const v1::Edge& edge, std::string_view tag) {
  const v1::Attribute* attribute = FindAttribute(edge.attributes(), tag);
  const std::optional<int64_t> count =
      attribute == nullptr ? std::nullopt : ParseSigned(attribute->value());
  return count >= 0 && count < static_cast<int64_t>(kMaxCoordinate) ? count : std::nullopt;
}

v1::Placement AsPlacement(const v1::Edge& match) {
  v1::Placement placement;
  placement.set_segment(match.first().name());
  placement.set_read(match.second().name());
  placement.set_reverse(match.first().reverse() != match.second().reverse());
  *placement.mutable_interval() = match.first_interval();
  if (match.has_second_interval()) *placement.mutable_read_interval() = match.second_interval();
  if (match.has_alignment()) *placement.mutable_alignment() = match.alignment();
  *placement.mutable_attributes() = match.attributes();
  *placement.mutable_hints() = match.hints();
  return placement;
}

class MatchReader final : public ObjectReader {
 public:
  MatchReader(const OpenFile& file, Numbering a, Numbering b, std::vector<KnownMap> maps)
      : file_(file),
        sink_(file.context.sink),
        diagnostics_(file.context.diagnostics),
        against_maps_(file.dialect().type() == Type::kSxr),
        a_(std::move(a)),
        b_(std::move(b)),
        maps_(std::move(maps)) {}

  bool Opens(Role role, const Object& /*open*/) override {
    return role == Role::kMatch || role == Role::kList;
  }
  uint64_t Size(Role opening) const override { return opening == Role::kMatch ? 1 : 0; }

  Status Prepare(const Line& line) override {
    if (line[0].number < 0) return diagnostics_.Error("the trace spacing is negative");
    spacing_ = line[0].size();
    return {};
  }

  Status Add(const Object& object) override {
    const Line& line = *object.lines.front();
    if (line.role() == Role::kList) return AddComponent(object);
    const FreeText notes = file_.NotesOn(line, "name edge spacing as");
    v1::Edge edge;
    edge.set_name(file_.NameOf(file_.objects + 1, notes));
    WEFT_TRY(file_.Describe(object, line, notes, edge));
    WEFT_TRY(ReadGeometry(object, edge));
    WEFT_TRY(ReadAlignment(object, notes, edge));
    if (object.Find(Role::kIntervals) != nullptr && !against_maps_)
      WEFT_TRY(SplitDifferences(edge));
    if (const std::string* note = notes.Find("edge")) WEFT_TRY(Reorient(*note, edge));
    if (against_maps_ || notes.Says("as", "placement")) return AddPlacement(edge);
    if (has_placements_) return diagnostics_.Error("matches must come before placements");
    if (file_.dialect().type() == Type::kAla) link_names_.push_back(edge.name());
    return sink_.Add(edge);
  }

 private:
  Result<NumberedSegment> Second(int64_t number, int64_t stated_length) const {
    if (!against_maps_) return b_.SegmentAt(number, stated_length);
    WEFT_ASSIGN(const NumberedObject map, b_.At(number));
    return NumberedSegment{0, map.record ? maps_[*map.record].name : map.name, std::nullopt};
  }

  Status ReadGeometry(const Object& object, v1::Edge& edge) {
    const Line& line = *object.lines.front();
    const std::optional<StatedIntervals> stated = IntervalsOf(object);
    WEFT_ASSIGN(const NumberedSegment a,
                a_.SegmentAt(line[0].number, stated ? stated->a_length : 0));
    WEFT_ASSIGN(const NumberedSegment b, Second(line[1].number, stated ? stated->b_length : 0));
    SetOriented(a.name, false, *edge.mutable_first());
    SetOriented(b.name, false, *edge.mutable_second());
    file_.AddNumbers(a.name, line[0].number, b.name, line[1].number, *edge.mutable_hints());
    // A translation can only guess the intervals on sequences of unknown length.
    const bool guessed = file_.dialect().translated() && !(a.length && b.length);
    has_base_intervals_ = stated && !against_maps_ && !guessed;
    if (!stated) {
      edge.set_kind(v1::Edge::KIND_INTERNAL);
      AddHint(*edge.mutable_hints(), kIntervalsHint);
      return {};
    }
    const Line* intervals = object.Find(Role::kIntervals);
    if (intervals != nullptr && file_.dialect().later())
      AddHint(*edge.mutable_hints(), kIntervalsHint, intervals->fields.written);
    const Location start = diagnostics_.here();
    if (intervals != nullptr) diagnostics_.set_here(intervals->where);
    Status outcome = SetIntervals(*stated, a, b, edge);
    if (outcome.ok() && against_maps_) outcome = CheckOnMap(line[1].number, edge.second_interval());
    diagnostics_.set_here(start);
    return outcome;
  }

  Status CheckOnMap(int64_t number, const v1::Interval& interval) const {
    WEFT_ASSIGN(const NumberedObject object, b_.At(number));
    if (!object.record) return {};
    const KnownMap& map = maps_[*object.record];
    if (static_cast<double>(interval.end()) <= std::ceil(map.length)) return {};
    return diagnostics_.Deviation(
        "past-molecule", "position {} is past the end of molecule \"{}\", which is {} long",
        interval.end(), Excerpt(map.name), map.length);
  }

  Status SetIntervals(StatedIntervals stated, const NumberedSegment& a, const NumberedSegment& b,
                      v1::Edge& edge) {
    const bool reverse = stated.b_start > stated.b_end;
    // One writer counts back from the end of a sequence whose length it takes for 0.
    const bool from_end = stated.b_end < 0 && stated.b_start <= 0 && file_.dialect().later();
    if (from_end) {
      WEFT_TRY(diagnostics_.Deviation("negative-position",
                                      "negative positions are taken to count from the end"));
      const auto length = static_cast<int64_t>(b.length.value_or(0));
      stated.b_start = b.length ? length + stated.b_start : -stated.b_start;
      stated.b_end = b.length ? length + stated.b_end : -stated.b_end;
    }
    WEFT_TRY(CheckPositions(diagnostics_, a, stated.a_start, stated.a_end));
    WEFT_TRY(CheckPositions(diagnostics_, b, std::min(stated.b_start, stated.b_end),
                            std::max(stated.b_start, stated.b_end)));
    SetInterval(Between(stated.a_start, stated.a_end), *edge.mutable_first_interval());
    SetInterval(Between(stated.b_start, stated.b_end), *edge.mutable_second_interval());
    OrientMatch(reverse, a.length, b.length, edge);
    if (from_end && !b.length) {
      edge.set_kind(v1::Edge::KIND_INTERNAL);
      edge.set_second_leads(false);
    }
    return {};
  }

  Status ReadAlignment(const Object& object, const FreeText& notes, v1::Edge& edge) {
    if (const Line* line = object.Find(Role::kTrace)) {
      v1::Alignment& alignment = *edge.mutable_alignment();
      for (const int64_t value : (*line)[0].Integers()) {
        if (value < 0) return diagnostics_.ErrorAt(line->where, "a trace point is negative");
        alignment.add_trace(static_cast<uint64_t>(value));
      }
      const std::string* spacing = notes.Find("spacing");
      alignment.set_trace_spacing(spacing != nullptr ? ParseUnsigned(*spacing).value_or(0)
                                                     : spacing_);
    }
    const Line* line = object.Find(Role::kCigar);
    if (line == nullptr || (*line)[0].text.empty()) return {};
    const std::string_view text = (*line)[0].text;
    const std::optional<Cigar> cigar = Cigar::Parse(text);
    if (!cigar) return diagnostics_.ErrorAt(line->where, "\"{}\" is no CIGAR", Excerpt(text));
    edge.mutable_alignment()->mutable_cigar()->assign(text);
    const uint64_t a_bases = ToRange(edge.first_interval()).size();
    const uint64_t b_bases = ToRange(edge.second_interval()).size();
    if (!has_base_intervals_ ||
        (cigar->ReferenceLength() == a_bases && cigar->QueryLength() == b_bases))
      return {};
    return diagnostics_.DeviationAt(
        line->where, "cigar-length", "the CIGAR spans {} and {} bases, but the intervals {} and {}",
        cigar->ReferenceLength(), cigar->QueryLength(), a_bases, b_bases);
  }

  // A match or a substitution takes a base of each interval, and an indel a base of one.
  Status SplitDifferences(v1::Edge& edge) {
    const std::optional<int64_t> matches = CountIn(edge, "mb");
    const std::optional<int64_t> differences = CountIn(edge, "NM");
    if (!matches || !differences) return {};
    const auto bases = static_cast<int64_t>(ToRange(edge.first_interval()).size() +
                                            ToRange(edge.second_interval()).size());
    const int64_t substitutions = bases - 2 * *matches - *differences;
    const int64_t indel_bases = *differences - substitutions;
    if (substitutions < 0 || indel_bases < 0) {
      if (file_.dialect().translated()) return {};  // They are some other tool's tags.
      return diagnostics_.Deviation("match-counts",
                                    "{} matches and {} differences cannot make up {} bases",
                                    *matches, *differences, bases);
    }
    Attributes& attributes = *edge.mutable_attributes();
    AddAttribute(attributes, "substitutions", "i", std::to_string(substitutions)).set_derived(true);
    AddAttribute(attributes, "indel_bases", "i", std::to_string(indel_bases)).set_derived(true);
    return {};
  }

  Status Reorient(const std::string& note, v1::Edge& edge) const {
    const bool reverse = edge.second().reverse();
    edge.mutable_first()->set_reverse(note.starts_with('-'));
    edge.mutable_second()->set_reverse(note.find("-,") == 1);
    edge.set_second_leads(note.ends_with('b'));
    edge.set_kind(v1::Edge::KIND_INTERNAL);
    if (note.find("dovetail") != std::string::npos) edge.set_kind(v1::Edge::KIND_DOVETAIL);
    if (note.find("containment") != std::string::npos) edge.set_kind(v1::Edge::KIND_CONTAINMENT);
    const bool same_strands = (edge.first().reverse() != edge.second().reverse()) == reverse;
    if (DescribeOrientation(edge) != note ||
        (!same_strands && ToRange(edge.second_interval()).size() > 0)) {
      return diagnostics_.Error("\"edge={}\" does not describe this match", Excerpt(note));
    }
    const std::optional<Cigar> cigar = Cigar::Parse(edge.alignment().cigar());
    if (cigar && edge.first().reverse())
      edge.mutable_alignment()->set_cigar(cigar->Reversed().ToString());
    return {};
  }

  Status AddPlacement(const v1::Edge& match) {
    has_placements_ = true;
    v1::Placement placement = AsPlacement(match);
    placement.set_external(against_maps_);
    placement.set_restriction_map(against_maps_);
    return sink_.Add(placement);
  }

  // A list of the links of the same .ala file.
  Status AddComponent(const Object& object) {
    const Line& line = *object.lines.front();
    const FreeText notes = file_.NotesOn(line, "name");
    v1::Group group;
    group.mutable_type()->assign(line.type->letter == 'H' ? kHomology : kComponent);
    const uint64_t number = line.type->letter == 'H' ? ++homologies_ : ++components_;
    group.set_name(notes.Find("name") != nullptr
                       ? *notes.Find("name")
                       : file_.prefix + line.type->letter + std::to_string(number));
    for (const int64_t link : line[0].Integers()) {
      if (link < 1 || std::cmp_greater(link, link_names_.size())) {
        return diagnostics_.Error("there is no link {}: {} come before this line", link,
                                  link_names_.size());
      }
      v1::Group::Member& member = *group.add_members();
      member.set_kind(v1::RECORD_KIND_EDGE);
      member.set_name(link_names_[link - 1]);
    }
    WEFT_TRY(file_.Describe(object, line, notes, group));
    file_.AddPosition(*group.mutable_hints());
    return sink_.Add(group);
  }

  const OpenFile& file_;
  GraphSink& sink_;
  Diagnostics& diagnostics_;
  const bool against_maps_;
  const Numbering a_;
  const Numbering b_;
  const std::vector<KnownMap> maps_;
  std::vector<std::string> link_names_;
  uint64_t spacing_ = 0;
  uint64_t components_ = 0;
  uint64_t homologies_ = 0;
  bool has_placements_ = false;
  bool has_base_intervals_ = false;  // Of the current match.
};

}  // namespace

ReaderResult MakeMatchReader(const OpenFile& file) {
  const ImportContext& context = file.context;
  const Type type = file.dialect().type();
  if (file.dialect().Find(Role::kMatch) == nullptr) {
    return context.diagnostics.Error(
        "the file holds FastGA's alignments, which Weft does not read: they refer to a genome "
        "database");
  }
  WEFT_ASSIGN(const std::vector<Reference> needs, file.Needs());
  std::span<const Reference> a_files = needs;
  std::span<const Reference> b_files = needs;
  if (type != Type::kAla) {
    if (needs.size() > 2 || (needs.size() == 1 && type == Type::kSxr))
      return context.diagnostics.Error("matches refer to two files, not {}", needs.size());
    if (needs.size() == 1)
      WEFT_TRY(context.diagnostics.Deviation("one-reference", "matches refer to two files, not 1"));
    a_files = a_files.first(1);
    b_files = b_files.last(1);
  }
  WEFT_ASSIGN(Numbering a,
              Numbering::Bind(context, file.AsReferrer(), a_files, v1::RECORD_KIND_SEGMENT));
  WEFT_ASSIGN(Numbering b,
              Numbering::Bind(context, file.AsReferrer(), b_files,
                              type == Type::kSxr ? v1::RECORD_KIND_MAP : v1::RECORD_KIND_SEGMENT));
  std::vector<KnownMap> maps;
  if (type == Type::kSxr) {
    WEFT_TRY(context.sink.ForEach<v1::Map>([&](const v1::Map& map) {
      maps.push_back({map.name(), map.length()});
      return Status();
    }));
  }
  return std::make_unique<MatchReader>(file, std::move(a), std::move(b), std::move(maps));
}

}  // namespace weft::vgp
