// Fits an edge to the lengths that the S lines state.
#pragma once

#include <cstdint>

#include "weft/v1/model.pb.h"

namespace weft::gfa2 {

// Moves a dovetail's intervals to the ends of its segments, and clips those of any other edge.
void FitEdge(uint64_t first_length, uint64_t second_length, v1::Edge& edge);

// Whether a reader would take a dovetail for something else without the leader tag.
bool NeedsLeaderTag(uint64_t first_length, uint64_t second_length, const v1::Edge& edge);

}  // namespace weft::gfa2
