#include "storage/model/edges.h"

#include <algorithm>

#include "storage/model/cigar.h"

namespace weft {
namespace {

// Which ends of an oriented segment an interval reaches.
struct Reach {
  bool start;
  bool end;
  bool whole() const { return start && end; }
};

Reach ReachOf(const v1::Interval& interval, uint64_t length, bool reverse) {
  const bool left = interval.begin() == 0;
  const bool right = interval.end() >= length;
  return reverse ? Reach{right, left} : Reach{left, right};
}

Range EndOfSegment(bool right, uint64_t overlap, uint64_t length) {
  overlap = std::min(overlap, length);
  return right ? Range{length - overlap, length} : Range{0, overlap};
}

}  // namespace

void SetInterval(Range range, v1::Interval& interval) {
  interval.set_begin(range.begin);
  interval.set_end(range.end);
}

void SetOriented(std::string_view name, bool reverse, v1::OrientedSegment& oriented) {
  oriented.mutable_name()->assign(name);
  oriented.set_reverse(reverse);
}

void ClassifyEdge(uint64_t first_length, uint64_t second_length, v1::Edge& edge) {
  const Reach first = ReachOf(edge.first_interval(), first_length, edge.first().reverse());
  const Reach second = ReachOf(edge.second_interval(), second_length, edge.second().reverse());
  const bool blunt =
      ToRange(edge.first_interval()).size() == 0 && ToRange(edge.second_interval()).size() == 0;
  const bool first_then_second = first.end && second.start;
  const bool dovetail = first_then_second || (second.end && first.start);
  if ((first.whole() || second.whole()) && !(blunt && dovetail)) {
    edge.set_kind(v1::Edge::KIND_CONTAINMENT);
    edge.set_second_leads(!second.whole());
  } else {
    edge.set_kind(dovetail ? v1::Edge::KIND_DOVETAIL : v1::Edge::KIND_INTERNAL);
    edge.set_second_leads(dovetail && !first_then_second);
  }
}

void SetDovetail(uint64_t first_overlap, uint64_t first_length, uint64_t second_overlap,
                 uint64_t second_length, v1::Edge& edge) {
  edge.set_kind(v1::Edge::KIND_DOVETAIL);
  edge.set_second_leads(false);
  SetInterval(EndOfSegment(!edge.first().reverse(), first_overlap, first_length),
              *edge.mutable_first_interval());
  SetInterval(EndOfSegment(edge.second().reverse(), second_overlap, second_length),
              *edge.mutable_second_interval());
}

LeadingView ViewFromLeader(const v1::Edge& edge) {
  const Range first = ToRange(edge.first_interval());
  const Range second = ToRange(edge.second_interval());
  if (!edge.second_leads())
    return {edge.first(), edge.second(), first, second, edge.alignment().cigar()};
  const std::optional<Cigar> cigar = Cigar::Parse(edge.alignment().cigar());
  return {edge.second(), edge.first(), second, first, cigar ? cigar->Swapped().ToString() : ""};
}

}  // namespace weft
