// Coordinates as the path queries report them.
#pragma once

#include <algorithm>
#include <string>

#include "storage/model/edges.h"
#include "storage/model/handle.h"
#include "weft/v1/path_queries.pb.h"

namespace weft::paths {

// A long sequence or walk goes on in another row after about this many bytes.
inline constexpr size_t kRowBytes = size_t{1} << 20;

inline Range Shifted(Range range, uint64_t by) { return {range.begin + by, range.end + by}; }

// Empty, at one of the ends of `bounds`, if the two do not overlap.
inline Range Clipped(Range range, Range bounds) {
  return {std::clamp(range.begin, bounds.begin, bounds.end),
          std::clamp(range.end, bounds.begin, bounds.end)};
}

// The same bases, counted from the other end of a sequence of that length.
inline Range Mirrored(Range range, uint64_t length) {
  return {length - range.end, length - range.begin};
}

inline void SetLocus(const std::string& name, Range range, bool reverse, v1::Locus& locus) {
  locus.set_name(name);
  SetInterval(range, *locus.mutable_interval());
  locus.set_reverse(reverse);
}

// `offsets` count from the path's first base.
inline void SetLocus(const v1::Path& path, Range offsets, bool reverse, v1::Locus& locus) {
  SetLocus(path.base_name(), Shifted(offsets, path.start()), reverse, locus);
}

}  // namespace weft::paths
