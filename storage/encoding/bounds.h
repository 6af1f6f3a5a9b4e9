#pragma once

#include <cstdint>

namespace weft {

// Segments are shorter than this, so that the lengths of a piece's steps add up without overflow.
inline constexpr uint64_t kMaxSegmentLength = uint64_t{1} << 48;

}  // namespace weft
