// What a path's name says about where it lies.
#pragma once

#include <string>

#include "storage/model/handle.h"
#include "weft/v1/model.pb.h"

namespace weft {

// Fills the fields of `path` that follow from its name and its length. A walk gets `name` and
// `base_name`. A named path gets `base_name` and `start` from a suffix ":a-b" that fits its length,
// and sample, haplotype and contig from a base name in PanSN form.
void CompletePathNames(v1::Path& path);

// Stable sequences give coordinates, but are not listed or written as paths.
inline bool IsStable(const v1::Path& path) {
  return path.kind() == v1::Path::KIND_STABLE_REFERENCE ||
         path.kind() == v1::Path::KIND_STABLE_ALTERNATE;
}

// "base:start-end", 0-based, for the bases `offsets` of `path`, counted from its first.
std::string RangedName(const v1::Path& path, Range offsets);

}  // namespace weft
