#include "importers/gfa2/connections.h"

#include "storage/model/attributes.h"
#include "storage/model/edges.h"
#include "storage/model/gfa2_syntax.h"

namespace weft::gfa2 {
namespace {

int64_t Overlapping(uint64_t bases) { return -static_cast<int64_t>(bases); }

Result<Handle> HandleOf(GraphSink& sink, const v1::OrientedSegment& oriented) {
  WEFT_ASSIGN(const SegmentId id, sink.Intern(oriented.name()));
  return Handle(id, oriented.reverse());
}

// From the first segment to the second, unless only the other way leads from end to start.
Result<Crossing> CrossingOf(GraphSink& sink, const v1::Edge& edge) {
  WEFT_ASSIGN(const Handle first, HandleOf(sink, edge.first()));
  WEFT_ASSIGN(const Handle second, HandleOf(sink, edge.second()));
  const Range on_first = ToRange(edge.first_interval());
  const Range on_second = ToRange(edge.second_interval());
  const Crossing onward{first, second, Overlapping(on_second.size()), Overlapping(on_first.size())};
  const Crossing backward{second, first, onward.turned_distance, onward.distance};
  if (edge.kind() == v1::Edge::KIND_DOVETAIL) return edge.second_leads() ? backward : onward;
  const auto reaches_end = [&sink](Handle handle, Range range) {
    return handle.reverse() ? range.begin == 0 : range.end == sink.Length(handle.segment());
  };
  if (reaches_end(first, on_first) && reaches_end(second.Flipped(), on_second)) return onward;
  if (reaches_end(second, on_second) && reaches_end(first.Flipped(), on_first)) return backward;
  return Crossing{first, second, 0, 0, false, false};
}

}  // namespace

Status Connections::Load(GraphSink& sink, bool with_junctions) {
  if (with_junctions) {
    WEFT_TRY(sink.ForEachLink([this](Handle from, Handle to, std::string_view overlap) {
      const Cigar cigar = Cigar::Parse(overlap).value_or(Cigar());
      Join({from, to, Overlapping(cigar.QueryLength()), Overlapping(cigar.ReferenceLength())},
           Joiner::kDovetail);
      return Status();
    }));
  }
  WEFT_TRY(LoadEdges(sink, with_junctions));
  return LoadGaps(sink, with_junctions);
}

const Connections::Named* Connections::Find(std::string_view name) const {
  const auto found = named_.find(absl::string_view(name.data(), name.size()));
  return found == named_.end() ? nullptr : &found->second;
}

const Connections::Junction* Connections::Between(Handle from, Handle to) const {
  const auto found = junctions_.find({from, to});
  return found == junctions_.end() ? nullptr : &found->second;
}

Status Connections::LoadEdges(GraphSink& sink, bool with_junctions) {
  return sink.ForEach<v1::Edge>([&](const v1::Edge& edge) {
    WEFT_ASSIGN(const Crossing crossing, CrossingOf(sink, edge));
    Name(edge.name(), FindHint(edge.hints(), kTurnedHint) ? crossing.Turned() : crossing);
    const bool dovetail = edge.kind() == v1::Edge::KIND_DOVETAIL;
    if (with_junctions && crossing.ends_meet)
      Join(crossing, dovetail ? Joiner::kDovetail : Joiner::kContainment);
    return Status();
  });
}

Status Connections::LoadGaps(GraphSink& sink, bool with_junctions) {
  return sink.ForEach<v1::Gap>([&](const v1::Gap& gap) {
    WEFT_ASSIGN(const Handle first, HandleOf(sink, gap.first()));
    WEFT_ASSIGN(const Handle second, HandleOf(sink, gap.second()));
    const Crossing crossing{first, second, gap.distance(), gap.distance(), true};
    Name(gap.name(), crossing);
    if (with_junctions) Join(crossing, Joiner::kGap);
    return Status();
  });
}

void Connections::Name(const std::string& name, const Crossing& crossing) {
  if (name.empty()) return;
  const auto [entry, added] = named_.try_emplace(name, Named{crossing});
  if (!added && entry->second.crossing.gap == crossing.gap) entry->second.unique = false;
}

void Connections::Join(const Crossing& crossing, Joiner joiner) {
  JoinOneWay(crossing, joiner);
  if (crossing.from != crossing.to.Flipped()) JoinOneWay(crossing.Turned(), joiner);
}

void Connections::JoinOneWay(const Crossing& crossing, Joiner joiner) {
  Junction& junction = junctions_[{crossing.from, crossing.to}];
  const bool gap = joiner == Joiner::kGap;
  const bool first = junction.dovetails == 0 && junction.gaps == 0;
  if (first) junction.distance = crossing.distance;
  if (joiner == Joiner::kContainment) return;
  uint32_t& count = gap ? junction.gaps : junction.dovetails;
  if (count++ > 0 && junction.distance != crossing.distance) junction.distances_differ = true;
}

}  // namespace weft::gfa2
