#include "server/export/vgp/record_lines.h"

#include <fmt/core.h>

#include <algorithm>

#include "server/export/vgp/object_lines.h"
#include "storage/model/cigar.h"
#include "storage/model/edges.h"
#include "storage/model/padding.h"
#include "storage/model/vgp_line.h"

namespace weft::vgp {
namespace {

Range Clamped(const v1::Interval& interval, const End& end, Losses& losses) {
  const uint64_t length = end.length.value_or(kMaxCoordinate);
  losses.Add("positions past the end of a segment", interval.end() > length ? 1 : 0);
  return {std::min(interval.begin(), length), std::min(interval.end(), length)};
}

void NoteName(const Style& style, const std::string& name, ObjectLines& lines) {
  if (!style.restating && !name.empty()) lines.Note("name", name);
}

// A match always reads its first sequence forwards.
class MatchLines {
 public:
  MatchLines(Pass& pass, const v1::Edge& edge, const End& a, const End& b)
      : pass_(pass),
        losses_(pass.job().losses),
        edge_(edge),
        a_(a),
        b_(b),
        a_range_(Clamped(edge.first_interval(), a, losses_)),
        b_range_(Clamped(edge.second_interval(), b, losses_)),
        reverse_(edge.first().reverse() != edge.second().reverse()),
        lines_(pass.job(), pass.style(), edge) {}

  Status Put(bool placement) {
    WEFT_TRY(pass_.BeginObject().status());
    AddIntervals();
    AddCigar();
    AddTrace();
    NoteName(pass_.style(), edge_.name(), lines_);
    if (!pass_.style().restating) NoteOrientation(placement);
    pass_.Put(lines_.Finish());
    return {};
  }

 private:
  void AddIntervals() {
    const Dialect& dialect = pass_.style().dialect;
    const std::string numbers = fmt::format("{} {}", a_.number, b_.number);
    const std::string intervals = fmt::format("{} {} {} {}", a_range_.begin, a_range_.end,
                                              reverse_ ? b_range_.end : b_range_.begin,
                                              reverse_ ? b_range_.begin : b_range_.end);
    if (dialect.type() == Type::kAla) {
      losses_.Add("unknown match intervals", LacksIntervals(edge_.hints()) ? 1 : 0);
      return lines_.Add(Role::kMatch, numbers + " " + intervals);
    }
    lines_.Add(Role::kMatch, numbers);
    const std::optional<std::string_view> stated = FindHint(edge_.hints(), kIntervalsHint);
    if (stated && stated->empty()) return;
    lines_.Add(Role::kIntervals, stated && dialect.later() ? std::string(*stated) : intervals);
  }

  void AddCigar() {
    const std::string& text = edge_.alignment().cigar();
    if (text.empty()) return;
    if (pass_.style().restating) return lines_.AddString(Role::kCigar, text);
    const std::optional<Cigar> cigar = Cigar::Parse(text);
    const bool has_intervals =
        !LacksIntervals(edge_.hints()) || pass_.style().dialect.type() == Type::kAla;
    const bool checked = a_.length && b_.length && has_intervals;
    if (!cigar || (checked && (cigar->ReferenceLength() != a_range_.size() ||
                               cigar->QueryLength() != b_range_.size()))) {
      return losses_.Add("alignments that do not fit their segments");
    }
    lines_.AddString(Role::kCigar, edge_.first().reverse() ? cigar->Reversed().ToString() : text);
  }

  void AddTrace() {
    const v1::Alignment& alignment = edge_.alignment();
    if (alignment.trace().empty()) return;
    if (edge_.first().reverse()) return losses_.Add("edge traces");
    lines_.AddList(Role::kTrace, alignment.trace());
    if (!pass_.style().restating && alignment.trace_spacing() > 0)
      lines_.Note("spacing", std::to_string(alignment.trace_spacing()));
  }

  void NoteOrientation(bool placement) {
    v1::Edge reading;
    SetInterval(a_range_, *reading.mutable_first_interval());
    SetInterval(b_range_, *reading.mutable_second_interval());
    OrientMatch(reverse_ && b_range_.size() > 0, a_.length, b_.length, reading);
    const std::string orientation = DescribeOrientation(edge_);
    const bool differs = placement ? reading.second().reverse() != reverse_
                                   : DescribeOrientation(reading) != orientation;
    if (differs) lines_.Note("edge", orientation);
    if (placement && pass_.style().dialect.type() != Type::kSxr) lines_.Note("as", "placement");
  }

  Pass& pass_;
  Losses& losses_;
  const v1::Edge& edge_;
  const End& a_;
  const End& b_;
  const Range a_range_;
  const Range b_range_;
  const bool reverse_;
  ObjectLines lines_;
};

v1::Edge AsMatch(const v1::Placement& placement, const End& read, bool restating) {
  v1::Edge match;
  match.mutable_second()->set_reverse(placement.reverse());
  *match.mutable_first_interval() = placement.interval();
  *match.mutable_second_interval() = placement.read_interval();
  if (!placement.has_read_interval())
    SetInterval({0, read.length.value_or(0)}, *match.mutable_second_interval());
  *match.mutable_alignment() = placement.alignment();
  *match.mutable_attributes() = placement.attributes();
  *match.mutable_hints() = placement.hints();
  // A match has no clips.
  if (const auto placed = restating ? std::nullopt : AlignmentOf(placement)) {
    SetInterval(placed->interval, *match.mutable_first_interval());
    SetInterval(placed->read_interval, *match.mutable_second_interval());
    match.mutable_alignment()->set_cigar(placed->cigar.ToString());
  }
  return match;
}

// A .brm file has one enzyme.
v1::Map WithFirstEnzyme(const v1::Map& map, Losses& losses) {
  v1::Map kept = map;
  kept.clear_sites();
  kept.clear_signal_to_noise();
  kept.clear_intensities();
  for (int site = 0; site < map.sites_size(); ++site) {
    if (site < map.enzymes_size() && map.enzymes(site) != 0) continue;
    kept.add_sites(map.sites(site));
    if (site < map.signal_to_noise_size()) kept.add_signal_to_noise(map.signal_to_noise(site));
    if (site < map.intensities_size()) kept.add_intensities(map.intensities(site));
  }
  losses.Add("sites of further enzymes", map.sites_size() - kept.sites_size());
  kept.clear_enzymes();
  return kept;
}

void AddLaterMap(const v1::Map& map, ObjectLines& lines) {
  std::vector<uint64_t> values(map.sites().begin(), map.sites().end());
  lines.Add(Role::kMap, fmt::format("{:.0f} {}", map.length(), ObjectLines::ListField(values)),
            values.size());
  values.assign(map.enzymes().begin(), map.enzymes().end());
  for (uint64_t& enzyme : values) ++enzyme;
  if (!values.empty()) lines.AddList(Role::kEnzymes, values);
}

}  // namespace

Status PutMatch(Pass& pass, const v1::Edge& edge, const End& a, const End& b) {
  pass.job().written.set_edges(pass.job().written.edges() + 1);
  return MatchLines(pass, edge, a, b).Put(false);
}

Status PutPlacement(Pass& pass, const v1::Placement& placement, const End& host, const End& read) {
  const ExportJob& job = pass.job();
  job.written.set_placements(job.written.placements() + 1);
  job.losses.Add("multi-alignment rows", placement.padding().pads().empty() ? 0 : 1);
  const v1::Edge match = AsMatch(placement, read, pass.style().restating);
  return MatchLines(pass, match, host, read).Put(true);
}

Status PutJoin(Pass& pass, const v1::Gap& gap, uint64_t a, uint64_t b, std::string_view step) {
  WEFT_TRY(pass.BeginObject().status());
  const Style& style = pass.style();
  ObjectLines lines(pass.job(), style, gap);
  const char a_end = gap.first().reverse() ? 's' : 'e';
  const char b_end = gap.second().reverse() ? 'e' : 's';
  const bool later = style.dialect.later();
  lines.Add(Role::kJoin, later ? fmt::format("{} {} {} {} {} {}", a, lines.Take(kFirstPosition),
                                             a_end, b, lines.Take(kSecondPosition), b_end)
                               : fmt::format("{} {} {} {}", a, b, a_end, b_end));
  if (gap.has_distance() && !FindHint(gap.hints(), kNoGapHint)) {
    lines.Add(Role::kGap, later ? fmt::format("{} {}", gap.distance(), lines.Take(kDeviation))
                                : std::to_string(gap.distance()));
  }
  NoteName(style, gap.name(), lines);
  if (!gap.has_distance()) lines.Note("distance", "*");
  if (gap.has_variance() && !later) lines.Note("variance", std::to_string(gap.variance()));
  if (gap.shortcut() || !step.empty()) lines.Note("as", gap.shortcut() ? "shortcut" : step);
  pass.Put(lines.Finish());
  if (step.empty()) pass.job().written.set_gaps(pass.job().written.gaps() + 1);
  return {};
}

Status PutMap(Pass& pass, const v1::Map& whole_map) {
  WEFT_ASSIGN(const uint64_t number, pass.BeginObject());
  const ExportJob& job = pass.job();
  const bool later = pass.style().dialect.later();
  const v1::Map map = later ? whole_map : WithFirstEnzyme(whole_map, job.losses);
  ObjectLines lines(job, pass.style(), map);
  if (later) {
    AddLaterMap(map, lines);
  } else {
    lines.Add(Role::kMap, fmt::format("{} {}", map.length(), map.sites_size()));
    lines.AddList(Role::kSites, map.sites());
  }
  if (!map.signal_to_noise().empty()) lines.AddList(Role::kSignalToNoise, map.signal_to_noise());
  if (!map.intensities().empty()) lines.AddList(Role::kIntensities, map.intensities());
  if (!pass.style().IsGenerated(map.name(), number)) lines.Note("name", map.name());
  pass.Put(lines.Finish());
  job.written.set_maps(job.written.maps() + 1);
  return {};
}

std::vector<TextLine> BreakLines(const ExportJob& job, const Style& style,
                                 const v1::Feature& feature, const End& contig) {
  ObjectLines lines(job, style, feature);
  const Range range = Clamped(feature.interval(), contig, job.losses);
  lines.Add(Role::kBreak, fmt::format("{} {} {}", contig.number, range.begin, range.end));
  NoteName(style, feature.name(), lines);
  if (!feature.type().empty()) lines.Note("type", feature.type());
  job.written.set_features(job.written.features() + 1);
  return lines.Finish();
}

TextLine GroupLine(const ExportJob& job, const Style& style, const v1::Group& group,
                   uint64_t members) {
  job.written.set_groups(job.written.groups() + 1);
  if (const auto kept = FindHint(group.hints(), kLineHint); kept && style.own_letters)
    return ParseKeptLine(style.dialect, *kept);
  ObjectLines lines(job, style, group);
  lines.Add(Role::kGroup,
            fmt::format("{} {}", members / style.dialect.member_size(), Counted(group.name())),
            group.name().size());
  if (group.type() != GroupTypeOf(style.dialect.type())) lines.Note("type", group.type());
  return lines.FinishLine();
}

std::string PairText(const ExportJob& job, const Style& style, const v1::Constraint& pair) {
  job.written.set_constraints(job.written.constraints() + 1);
  ObjectLines lines(job, style, pair);
  lines.Add({.letter = 'P'});
  if (!pair.name().empty()) lines.Note("name", pair.name());
  if (pair.pairing() == v1::Constraint::PAIRING_SOLID) lines.Note("as", "solid");
  return lines.FinishLine().free_text;
}

}  // namespace weft::vgp
