// Paths by id, name, coordinate and step number. Nothing here reads more of a path than is asked.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "storage/encoding/keys.h"
#include "storage/model/visitor.h"
#include "storage/read/graph.h"

namespace weft {

// Requires id < graph.path_count(). Cached.
Graph::Shared<v1::Path> ReadPath(const Graph& graph, PathId id);

// The paths whose name, base name, contig or sample is `text`, in order. Includes stable sequences.
Result<std::vector<PathId>> FindPaths(const Graph& graph, PathField field, std::string_view text);

// The numbers of the steps that overlap `offsets`, counted from the path's first base. Empty if
// there are none.
Result<Range> StepsOverlapping(const Graph& graph, PathId path, Range offsets);

// The steps with numbers in `steps`, which must exist, a piece at a time.
Status ForEachStretch(const Graph& graph, PathId path, Range steps, Visitor<const Stretch&> visit);

struct Step {
  Handle handle;
  std::string_view name;
  uint64_t number = 0;
  Range offsets;  // From the path's first base. Its size is the segment's length.
  Entry entry = Entry::kEdge;
};
Status ForEachStep(const Stretch& stretch, Visitor<const Step&> visit);
Status ForEachStep(const Graph& graph, PathId path, Range steps, Visitor<const Step&> visit);

// The stated joins with numbers in `joins`, as runs: a text and how often it repeats. Join k lies
// between steps k and k + 1. Requires joins.end <= the path's stated_join_count.
Status ForEachStatedJoin(const Graph& graph, PathId path, Range joins,
                         Visitor<std::string_view, uint64_t> visit);

}  // namespace weft
