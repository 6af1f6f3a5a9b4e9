// Which paths a request wants reported.
#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/visitor.h"
#include "storage/read/graph.h"

namespace weft {

using NameList = google::protobuf::RepeatedPtrField<std::string>;

// The paths of a sample, or of one haplotype if `text` is "sample#haplotype". They ascend.
Result<std::vector<PathId>> FindSamplePaths(const Graph& graph, std::string_view text);

class PathFilter {
 public:
  // All paths.
  PathFilter() = default;
  // Only these, which may come in any order and repeat.
  explicit PathFilter(std::vector<PathId> ids);
  // The paths of `samples` and those whose name or base name is in `names`; all if both are empty.
  // Fails with a NotFound that offers near names.
  static Result<PathFilter> Of(const Graph& graph, const NameList& samples, const NameList& names);

  bool all() const { return all_; }
  bool none() const { return !all_ && ids_.empty(); }
  // They ascend. Requires !all().
  std::span<const PathId> ids() const { return ids_; }
  bool Contains(PathId path) const { return all_ || std::ranges::binary_search(ids_, path); }

  // In order. Includes stable sequences.
  Status ForEachPath(const Graph& graph, Visitor<PathId, const v1::Path&> visit) const;

 private:
  bool all_ = true;
  std::vector<PathId> ids_;
};

}  // namespace weft
