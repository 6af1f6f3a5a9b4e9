// For formats whose reads may share a name.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <optional>
#include <string>

#include "storage/model/graph_sink.h"

namespace weft {

// Holds a counter for each name that repeats, and nothing for the rest.
class UniqueNames {
 public:
  explicit UniqueNames(const GraphSink& sink) : sink_(sink) {}

  // The segment of that name, unless it is only a placeholder.
  std::optional<SegmentId> FindDefined(const std::string& name) const;
  // If a segment has the name, appends the first free one of "#2", "#3"... and returns true.
  bool MakeUnique(std::string& name);

 private:
  const GraphSink& sink_;
  absl::flat_hash_map<SegmentId, uint32_t> repeats_;  // By the first segment with the name.
};

}  // namespace weft
