// The second half of a lift: joining exact blocks across small variants.
#pragma once

#include <cstdint>
#include <vector>

#include "server/query/context.h"
#include "server/query/path/lift_blocks.h"

namespace weft::paths {

// Puts each block in exactly one chain. Along a chain, blocks have one target and strand, advance
// on both sequences, and leave at most `max_gap` bases between them on either. Where a repeat
// allows several ways, the one that matches most bases with the least shift wins.
Result<std::vector<Block>> ChainBlocks(QueryContext& context, std::vector<Block> blocks,
                                       uint64_t max_gap);

}  // namespace weft::paths
