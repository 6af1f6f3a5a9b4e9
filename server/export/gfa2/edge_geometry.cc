#include "server/export/gfa2/edge_geometry.h"

#include <algorithm>

#include "storage/model/cigar.h"
#include "storage/model/edges.h"

namespace weft::gfa2 {
namespace {

void MoveToEnd(bool right, uint64_t aligned, uint64_t length, v1::Interval& interval) {
  // The interval is empty on a segment that had no length, so only the CIGAR tells its size.
  const uint64_t size = std::min(length, interval.end() == 0 ? aligned : ToRange(interval).size());
  SetInterval(right ? Range{length - size, length} : Range{0, size}, interval);
}

void Clip(uint64_t length, v1::Interval& interval) {
  SetInterval({std::min(interval.begin(), length), std::min(interval.end(), length)}, interval);
}

}  // namespace

void FitEdge(uint64_t first_length, uint64_t second_length, v1::Edge& edge) {
  if (edge.kind() != v1::Edge::KIND_DOVETAIL) {
    Clip(first_length, *edge.mutable_first_interval());
    Clip(second_length, *edge.mutable_second_interval());
    return;
  }
  const Cigar cigar = Cigar::Parse(edge.alignment().cigar()).value_or(Cigar());
  MoveToEnd(edge.first().reverse() == edge.second_leads(), cigar.ReferenceLength(), first_length,
            *edge.mutable_first_interval());
  MoveToEnd(edge.second().reverse() != edge.second_leads(), cigar.QueryLength(), second_length,
            *edge.mutable_second_interval());
}

bool NeedsLeaderTag(uint64_t first_length, uint64_t second_length, const v1::Edge& edge) {
  if (edge.kind() != v1::Edge::KIND_DOVETAIL) return false;
  if (ToRange(edge.first_interval()).size() < first_length &&
      ToRange(edge.second_interval()).size() < second_length) {
    return false;
  }
  v1::Edge as_read = edge;
  ClassifyEdge(first_length, second_length, as_read);
  return as_read.kind() != edge.kind() || as_read.second_leads() != edge.second_leads();
}

}  // namespace weft::gfa2
