#include "server/export/gfa2/connection_writer.h"

#include <fmt/core.h>

#include <algorithm>

#include "server/export/gfa/constraint_gaps.h"
#include "server/export/gfa2/alignments.h"
#include "server/export/gfa2/edge_geometry.h"
#include "storage/model/edges.h"
#include "storage/model/vgp_source.h"

namespace weft::gfa2 {
namespace {

// The same for all lines that some reader could take to join two steps: gfapy, for one, follows
// an edge from either of its segments.
std::pair<Handle, Handle> RivalKey(std::pair<Handle, Handle> ends) {
  const auto [a, b] = ends;
  return std::min({std::pair(a, b), std::pair(b, a), std::pair(a.Flipped(), b.Flipped()),
                   std::pair(b.Flipped(), a.Flipped())});
}

int64_t MinusSize(const v1::Interval& interval) {
  return -static_cast<int64_t>(ToRange(interval).size());
}

char SignOf(const v1::OrientedSegment& segment) { return segment.reverse() ? '-' : '+'; }

}  // namespace

ConnectionWriter::ConnectionWriter(Document& document, bool has_paths)
    : document_(document),
      job_(document.job()),
      has_paths_(has_paths && !document.verbatim()),
      from_daf_(document.graph().info().source_format() == FormatName(Dialect::kDaf)),
      segments_(document.graph()) {}

template <typename Record>
Result<ConnectionWriter::Ends> ConnectionWriter::EndsOf(const Record& record) const {
  WEFT_ASSIGN(const Handle first, document_.Find(record.first()));
  WEFT_ASSIGN(const Handle second, document_.Find(record.second()));
  return Ends{first, second};
}

Status ConnectionWriter::WriteAll() {
  if (has_paths_) WEFT_TRY(SpareNames());
  if (has_paths_ && !document_.daf()) WEFT_TRY(CountRivals());
  WEFT_TRY(job_.subgraph.ForEachEdgeRecord([this](const v1::Edge& record) -> Status {
    edge_ = record;
    const std::optional<std::string_view> link = FindHint(record.hints(), kLinkHint);
    if (link && document_.verbatim()) return WriteLinkLine(edge_, *link);
    WEFT_ASSIGN(const Ends ends, EndsOf(record));
    return WriteEdge(edge_, ends, "");
  }));
  WEFT_TRY(job_.subgraph.ForEachLink([this](const LinkView& link) { return WriteLink(link); }));
  const auto write_gap = [this](const v1::Gap& gap) { return WriteGap(gap); };
  WEFT_TRY(job_.subgraph.ForEachGap(write_gap));
  return gfa::ForEachConstraintGap(job_.subgraph, job_.losses, write_gap);
}

std::span<const Way> ConnectionWriter::Between(Handle from, Handle to) const {
  if (ways_.empty()) return {};
  const auto found = ways_.find({from, to});
  if (found == ways_.end()) return {};
  return {found->second.data(), found->second.size()};
}

Status ConnectionWriter::Add(Handle from, Handle to, bool gap, int64_t distance) {
  Way way{"", false, gap, distance};
  if (!gap) {
    WEFT_ASSIGN(way.id, document_.Invent("e"));
  }
  added_.push_back({{from, to}, way});
  Index({from, to}, std::move(way), distance);
  job_.context.Warn("link-added",
                    "a path steps where the graph has no edge or gap, so one is written");
  return {};
}

Status ConnectionWriter::WriteAdded() {
  has_paths_ = false;
  for (const auto& [ends, way] : added_) {
    const std::string overlap = fmt::format("{}M", way.gap ? 0 : -way.distance);
    WEFT_TRY(LinkToEdge(segments_, {ends.first, ends.second, overlap, ""}, edge_));
    if (!way.gap) {
      WEFT_TRY(WriteEdge(edge_, ends, way.id));
      continue;
    }
    v1::Gap gap;
    *gap.mutable_first() = edge_.first();
    *gap.mutable_second() = edge_.second();
    gap.set_distance(way.distance);
    WEFT_TRY(WriteGap(gap));
  }
  return {};
}

Status ConnectionWriter::SpareNames() {
  const auto spare = [this](const auto& record) {
    document_.Spare(record.name());
    return job_.context.Poll();
  };
  WEFT_TRY(job_.subgraph.ForEachEdgeRecord(spare));
  WEFT_TRY(job_.subgraph.ForEachGap(spare));
  return job_.subgraph.ForEachGroup(spare);
}

Status ConnectionWriter::CountRivals() {
  const auto count = [this](Ends ends) {
    const auto [entry, first] = has_rival_.try_emplace(RivalKey(ends));
    // A loop is its own rival, since it lies at both of its ends.
    entry->second = !first || ends.first.segment() == ends.second.segment();
    return job_.context.Poll();
  };
  const auto count_record = [&](const auto& record) -> Status {
    WEFT_ASSIGN(const Ends ends, EndsOf(record));
    return count(ends);
  };
  WEFT_TRY(
      job_.subgraph.ForEachLink([&](const LinkView& link) { return count({link.from, link.to}); }));
  WEFT_TRY(job_.subgraph.ForEachEdgeRecord(count_record));
  WEFT_TRY(job_.subgraph.ForEachGap(count_record));
  Losses counted_later;
  return gfa::ForEachConstraintGap(job_.subgraph, counted_later, count_record);
}

bool ConnectionWriter::NeedsId(Ends ends) const {
  if (!has_paths_) return false;
  if (document_.daf()) return true;
  const auto found = has_rival_.find(RivalKey(ends));
  return found != has_rival_.end() && found->second;
}

Result<std::string> ConnectionWriter::ChooseId(v1::RecordKind kind, const std::string& name,
                                               bool needed) {
  if (name.empty() && needed) return document_.Invent(kind == v1::RECORD_KIND_GAP ? "g" : "e");
  if (name.empty()) return std::string("*");
  WEFT_ASSIGN(std::string id, document_.Claim(name));
  if (kind == v1::RECORD_KIND_EDGE || !document_.daf()) document_.Remember(kind, name, id);
  return id;
}

void ConnectionWriter::Index(Ends ends, Way way, int64_t turned_distance) {
  const Ends turned{ends.second.Flipped(), ends.first.Flipped()};
  if (turned != ends) ways_[turned].push_back({way.id, !way.turned, way.gap, turned_distance});
  ways_[ends].push_back(std::move(way));
}

Status ConnectionWriter::WriteLink(const LinkView& link) {
  WEFT_TRY(LinkToEdge(segments_, link, edge_));
  if (from_daf_ && link.from.reverse()) AddHint(*edge_.mutable_hints(), kTurnedHint);
  return WriteEdge(edge_, {link.from, link.to}, "");
}

Status ConnectionWriter::WriteEdge(v1::Edge& edge, Ends ends, std::string id) {
  v1::Alignment& alignment = *edge.mutable_alignment();
  if (edge.first().reverse() && (document_.daf() || FindHint(edge.hints(), kTurnedHint))) {
    TurnEdge(edge);
    ends = {ends.first.Flipped(), ends.second.Flipped()};
    job_.losses.Add("traces", alignment.trace().empty() ? 0 : 1);
    alignment.clear_trace();
  }
  WEFT_ASSIGN(const uint64_t first_length, document_.Length(ends.first.segment()));
  WEFT_ASSIGN(const uint64_t second_length, document_.Length(ends.second.segment()));
  if (!document_.verbatim()) {
    const bool past_end =
        edge.first_interval().end() > first_length || edge.second_interval().end() > second_length;
    job_.losses.Add("positions past a segment's end", past_end ? 1 : 0);
    job_.losses.Add("unknown match intervals", vgp::LacksIntervals(edge.hints()) ? 1 : 0);
    FitEdge(first_length, second_length, edge);
    ConformAlignment(document_, ToRange(edge.first_interval()),
                     ToRange(edge.second_interval()).size(), alignment);
  }
  const bool listed = edge.kind() == v1::Edge::KIND_DOVETAIL && NeedsId(ends);
  if (id.empty()) {
    WEFT_ASSIGN(id, ChooseId(v1::RECORD_KIND_EDGE, edge.name(), listed));
  }
  const int64_t on_first = MinusSize(edge.first_interval());
  const int64_t on_second = MinusSize(edge.second_interval());
  if (listed && edge.second_leads())
    Index({ends.second, ends.first}, {id, false, false, on_first}, on_second);
  if (listed && !edge.second_leads()) Index(ends, {id, false, false, on_second}, on_first);

  WriteEnds('E', id, edge.first(), edge.second());
  const std::string positions =
      SpellInterval(document_.dialect(), ToRange(edge.first_interval()), first_length) + '\t' +
      SpellInterval(document_.dialect(), ToRange(edge.second_interval()), second_length);
  job_.output.Write(document_.Respell(edge.hints(), kPositionsHint, positions), '\t',
                    document_.Respell(edge.hints(), kAlignmentHint, SpellAlignment(alignment)));
  gfa::TagWriter tags = document_.Tags('E');
  StateSpacing(document_, alignment, edge.attributes(), tags);
  tags.Write(edge.attributes());
  document_.KeepName(edge.name(), id, edge.attributes(), tags);
  if (document_.verbatim() ? FindHint(edge.hints(), kLeaderHint).has_value()
                           : NeedsLeaderTag(first_length, second_length, edge)) {
    tags.Add(fmt::format("{}:i:{}", kLeaderTag, edge.second_leads() ? 2 : 1));
  }
  job_.written.set_edges(job_.written.edges() + 1);
  return document_.EndLine();
}

Status ConnectionWriter::WriteLinkLine(v1::Edge& edge, std::string_view form) {
  if (edge.second_leads()) TurnEdge(edge);
  const std::string overlaps = fmt::format("{}\t{}", ToRange(edge.first_interval()).size(),
                                           ToRange(edge.second_interval()).size());
  job_.output.Write("L\t", edge.name().empty() ? std::string_view("*") : edge.name(), '\t',
                    edge.first().name(), '\t', SignOf(edge.first()), '\t', edge.second().name(),
                    '\t', SignOf(edge.second()), '\t',
                    document_.Respell(edge.hints(), kPositionsHint, overlaps));
  if (form != "bare") {
    job_.output.Write(
        '\t', document_.Respell(edge.hints(), kAlignmentHint, SpellAlignment(edge.alignment())));
  }
  gfa::TagWriter tags = document_.Tags('L');
  StateSpacing(document_, edge.alignment(), edge.attributes(), tags);
  tags.Write(edge.attributes());
  job_.written.set_edges(job_.written.edges() + 1);
  return document_.EndLine();
}

Status ConnectionWriter::WriteGap(const v1::Gap& gap) {
  WEFT_ASSIGN(const Ends ends, EndsOf(gap));
  const bool indexed = NeedsId(ends);
  const bool listed = indexed && !document_.daf();
  WEFT_ASSIGN(const std::string id, ChooseId(v1::RECORD_KIND_GAP, gap.name(), listed));
  if (indexed) Index(ends, {listed ? id : "", false, true, gap.distance()}, gap.distance());

  v1::OrientedSegment first = gap.first();
  v1::OrientedSegment second = gap.second();
  // DAF's first segment is forward, and "$" measures back from its start.
  bool backward = document_.verbatim() && FindHint(gap.hints(), kTurnedHint);
  if (document_.daf() && first.reverse()) {
    backward = !second.reverse();
    first.set_reverse(false);
    second.set_reverse(!second.reverse());
    if (!backward) first.Swap(&second);
    if (backward && !document_.verbatim()) {
      job_.context.Warn("gap-between-starts",
                        "DAF 1.0 has no gap between two starts, so its later form $d is written");
    }
  } else if (backward) {
    first.Swap(&second);
  }
  WriteEnds('G', id, first, second);
  job_.output.Write(
      backward ? "$" : "",
      document_.Respell(gap.hints(), kDistanceHint, SpellDistance(document_.dialect(), gap)));
  gfa::TagWriter tags = document_.Tags('G');
  tags.Write(gap.attributes());
  if (gap.shortcut() && FindAttribute(gap.attributes(), "SC") == nullptr) tags.Add("SC:i:1");
  document_.KeepName(gap.name(), id, gap.attributes(), tags);
  job_.losses.Add("unknown gap distances", gap.has_distance() ? 0 : 1);
  if (document_.daf() && gap.has_variance() && gap.variance() == 0)
    job_.losses.Add("gap variances of 0");
  job_.written.set_gaps(job_.written.gaps() + 1);
  return document_.EndLine();
}

void ConnectionWriter::WriteEnds(char code, std::string_view id, const v1::OrientedSegment& first,
                                 const v1::OrientedSegment& second) const {
  job_.output.Write(code, '\t', id, '\t', document_.SegmentName(first.name()));
  if (document_.daf()) {
    job_.output.Write('\t', SignOf(second), '\t', document_.SegmentName(second.name()), '\t');
  } else {
    job_.output.Write(SignOf(first), '\t', document_.SegmentName(second.name()), SignOf(second),
                      '\t');
  }
}

}  // namespace weft::gfa2
