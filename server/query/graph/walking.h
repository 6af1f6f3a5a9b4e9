// What the queries that follow edges have in common.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "storage/read/segment_reader.h"

namespace weft::topology {

// A segment as a request names it: on one strand, or on either.
struct SegmentChoice {
  SegmentId segment = 0;
  std::optional<bool> reverse;

  std::vector<Handle> Handles() const;
};
// Reads "a", "a+", "a-", ">a" or "<a". Fails with a NotFound that offers similar names.
Result<SegmentChoice> ChooseSegment(const Graph& graph, std::string_view text);

Status Describe(SegmentReader& reader, Handle handle, v1::OrientedSegment& oriented);

// Replaces `arcs` with one for each handle that a walk can step to, ordered by target. Where there
// is both a dovetail and a gap, the walk takes the dovetail.
Status ReadWalkableArcs(SegmentReader& reader, Handle from, std::vector<Arc>& arcs);

// Sums of lengths stop here, either way, so that no walk can overflow them.
inline constexpr int64_t kFarthest = int64_t{1} << 61;
inline int64_t AddLengths(int64_t a, int64_t b) { return std::clamp(a + b, -kFarthest, kFarthest); }

}  // namespace weft::topology
