// The bases of paths and walks. Where steps overlap, they are those of the first step that has
// any. Gaps are N; so are segments without bases, which also add a warning to the context.
#pragma once

#include <span>
#include <string_view>

#include "server/query/context.h"
#include "server/query/path/placed_steps.h"
#include "storage/model/visitor.h"

namespace weft {

// Both visit the bases in `offsets`, or their reverse complement, in parts of at most 1 MiB.
Status SpellPath(QueryContext& context, PathId path, Range offsets, bool reverse,
                 Visitor<std::string_view> visit);
Status SpellSteps(QueryContext& context, std::span<const PlacedStep> steps, Range offsets,
                  bool reverse, Visitor<std::string_view> visit);

}  // namespace weft
