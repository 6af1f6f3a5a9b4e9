// What the name in a region means.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/query/context.h"

namespace weft {

// Either the fragments of one sequence, or a segment.
struct NamedSequence {
  struct Fragment {
    PathId path = 0;
    std::shared_ptr<const v1::Path> record;
    uint64_t reach = 0;  // The greatest end of this fragment and those before it.

    Range extent() const { return {record->start(), record->start() + record->length()}; }
  };

  std::string name;                 // The base name or segment name.
  std::vector<Fragment> fragments;  // By start.
  std::optional<SegmentId> segment;
  // From the first base to the last. For a segment of unknown length, up to kMaxCoordinate.
  Range extent;
  uint64_t origin = 0;  // The true coordinate that a range on this name counts from.
};

// Tries the meanings of docs/regions.md in turn. Gives nothing if there is none, and fails with
// InvalidInput if the name is ambiguous.
Result<std::optional<NamedSequence>> FindSequence(QueryContext& context, std::string_view name);

// Whether some path has a name, base name or contig of `length` bytes that starts with `prefix`.
Result<bool> AnyPathNameStarts(const Graph& graph, std::string_view prefix, size_t length);

// The NotFound for a name that FindSequence did not find, with the nearest that it would.
Status UnknownSequence(const Graph& graph, std::string_view name);

}  // namespace weft
