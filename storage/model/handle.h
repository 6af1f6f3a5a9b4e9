// Numbers that stand for segments, tiles and paths.
#pragma once

#include <compare>
#include <cstdint>
#include <utility>

namespace weft {

// Dense, from 0. An import numbers segments at first sight; a stored graph numbers them anew.
using SegmentId = uint32_t;
using TileId = uint32_t;
// Dense, from 0, in source order.
using PathId = uint32_t;

// One bit of a Handle is the strand.
inline constexpr uint64_t kMaxSegments = (uint64_t{1} << 31) - 1;
// Lengths and coordinates stay below this, so that sums and differences of a few cannot overflow.
inline constexpr uint64_t kMaxCoordinate = uint64_t{1} << 60;

// An oriented segment.
class Handle {
 public:
  constexpr Handle() = default;
  constexpr Handle(SegmentId segment, bool reverse) : bits_(segment << 1 | (reverse ? 1 : 0)) {}
  static constexpr Handle FromBits(uint32_t bits) { return {bits >> 1, (bits & 1) != 0}; }

  constexpr SegmentId segment() const { return bits_ >> 1; }
  constexpr bool reverse() const { return (bits_ & 1) != 0; }
  constexpr Handle Flipped() const { return FromBits(bits_ ^ 1); }
  // Twice the segment, plus one if reversed.
  constexpr uint32_t bits() const { return bits_; }

  friend constexpr auto operator<=>(Handle, Handle) = default;
  template <typename State>
  friend State AbslHashValue(State state, Handle handle) {
    return State::combine(std::move(state), handle.bits_);
  }

 private:
  uint32_t bits_ = 0;
};

// A 0-based, half-open interval.
struct Range {
  uint64_t begin = 0;
  uint64_t end = 0;

  constexpr uint64_t size() const { return end - begin; }
  constexpr bool Overlaps(Range other) const { return begin < other.end && other.begin < end; }
  friend constexpr auto operator<=>(Range, Range) = default;
};

}  // namespace weft
