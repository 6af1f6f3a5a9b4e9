// Connected components.
#pragma once

#include <cstdint>
#include <vector>

#include "server/query/context.h"
#include "server/query/graph/segment_numbers.h"

namespace weft::topology {

// Placeholders are left out of every figure.
struct Component {
  uint64_t bases = 0;
  uint64_t longest_length = 0;
  SegmentId longest = 0;
  uint32_t segments = 0;
  uint32_t dead_ends = 0;
};

struct Components {
  std::vector<Component> all;        // One of nothing but placeholders has no segments.
  std::vector<uint32_t> of_segment;  // An index into `all`, by segment number.
};

Result<Components> FindComponents(QueryContext& context, const SegmentNumbers& numbers,
                                  bool ignore_gaps);

}  // namespace weft::topology
