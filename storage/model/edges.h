// The geometry of edges: what their intervals mean, and their form as links.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "storage/model/handle.h"
#include "weft/v1/model.pb.h"

namespace weft {

inline Range ToRange(const v1::Interval& interval) { return {interval.begin(), interval.end()}; }
void SetInterval(Range range, v1::Interval& interval);
void SetOriented(std::string_view name, bool reverse, v1::OrientedSegment& oriented);

// Sets `kind` and `second_leads` from the orientations and intervals. A whole segment makes a
// containment; then ends that meet make a dovetail. Two empty intervals at meeting ends are a
// dovetail even on an empty segment. An importer that knows the kind sets it instead.
void ClassifyEdge(uint64_t first_length, uint64_t second_length, v1::Edge& edge);

// Makes `edge`, whose `first` and `second` are set, a dovetail that overlaps so many bases of
// each, clamped to the lengths.
void SetDovetail(uint64_t first_overlap, uint64_t first_length, uint64_t second_overlap,
                 uint64_t second_length, v1::Edge& edge);

// A dovetail or containment with its leading segment first, as a GFA 1 line has it.
struct LeadingView {
  const v1::OrientedSegment& leader;
  const v1::OrientedSegment& follower;
  Range leader_interval;
  Range follower_interval;
  std::string cigar;  // The leader is the reference. Empty if the edge has none.
};
// The result refers to `edge`.
LeadingView ViewFromLeader(const v1::Edge& edge);

}  // namespace weft
