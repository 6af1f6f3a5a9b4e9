#include "server/query/path/lift_chains.h"

#include <algorithm>
#include <optional>
#include <span>
#include <tuple>

namespace weft::paths {
namespace {

// A matched base is worth this many bases of shift between source and target.
constexpr int64_t kMatchScore = 4;
// Bounds the work in dense repeats. The best candidates are kept.
constexpr size_t kMaxCandidates = 128;
constexpr size_t kNoBlock = SIZE_MAX;

// How a block continues the one before it in a chain.
struct Joint {
  uint64_t gained;  // Its bases that the earlier block does not cover on either sequence.
  uint64_t shift;
  uint64_t skipped;
};

std::optional<Joint> JointOf(const Block& before, const Block& after, uint64_t max_gap) {
  const auto advances = [](Range a, Range b) { return a.begin < b.begin && a.end < b.end; };
  if (!advances(before.source, after.source) || !advances(before.along, after.along))
    return std::nullopt;
  const auto overlap = [](Range a, Range b) { return a.end - std::min(a.end, b.begin); };
  const uint64_t trimmed =
      std::max(overlap(before.source, after.source), overlap(before.along, after.along));
  const uint64_t source_gap = after.source.begin + trimmed - before.source.end;
  const uint64_t target_gap = after.along.begin + trimmed - before.along.end;
  const auto [least, most] = std::minmax(source_gap, target_gap);
  if (most > max_gap) return std::nullopt;
  return Joint{after.source.size() - trimmed, most - least, most};
}

// Each block first picks its best predecessor, which makes a forest. Then each block is continued
// by the successor that leads to the best end, and its other successors start chains of their own.
class Chainer {
 public:
  // `blocks` have one target and strand, and ascend on the source.
  Chainer(std::span<const Block> blocks, uint64_t max_gap)
      : blocks_(blocks), max_gap_(max_gap), nodes_(blocks.size()) {}

  Status AppendChains(QueryContext& context, std::vector<Block>& chains) {
    for (size_t i = 0; i < blocks_.size(); ++i) {
      WEFT_TRY(context.Poll());
      DropCandidates(blocks_[i].source.begin);
      PickPredecessor(i);
      candidates_.push_back(i);
    }
    PickSuccessors();
    for (size_t i = 0; i < blocks_.size(); ++i) {
      const size_t before = nodes_[i].predecessor;
      if (before == kNoBlock || nodes_[before].successor != i) chains.push_back(ChainFrom(i));
    }
    return {};
  }

 private:
  struct Node {
    int64_t score = 0;  // Of the best chain that ends here; later, of the best end after here.
    uint64_t gained = 0;
    size_t predecessor = kNoBlock;
    size_t successor = kNoBlock;
  };

  void DropCandidates(uint64_t position) {
    std::erase_if(candidates_,
                  [&](size_t i) { return blocks_[i].source.end + max_gap_ < position; });
    if (candidates_.size() <= kMaxCandidates) return;
    candidates_.erase(
        std::ranges::min_element(candidates_, {}, [&](size_t i) { return nodes_[i].score; }));
  }

  void PickPredecessor(size_t i) {
    Node& node = nodes_[i];
    node.score = kMatchScore * static_cast<int64_t>(blocks_[i].matched);
    uint64_t skipped = 0;
    for (const size_t before : candidates_) {
      const std::optional<Joint> joint = JointOf(blocks_[before], blocks_[i], max_gap_);
      if (!joint) continue;
      const int64_t score = nodes_[before].score +
                            kMatchScore * static_cast<int64_t>(joint->gained) -
                            static_cast<int64_t>(joint->shift);
      if (node.predecessor == kNoBlock || score > node.score ||
          (score == node.score && joint->skipped < skipped)) {
        node = {score, joint->gained, before, kNoBlock};
        skipped = joint->skipped;
      }
    }
  }

  void PickSuccessors() {
    for (size_t i = nodes_.size(); i-- > 0;) {
      if (nodes_[i].predecessor == kNoBlock) continue;
      Node& before = nodes_[nodes_[i].predecessor];
      if (before.successor != kNoBlock && before.score > nodes_[i].score) continue;
      before.successor = i;
      before.score = nodes_[i].score;
    }
  }

  Block ChainFrom(size_t first) const {
    Block chain = blocks_[first];
    for (size_t i = nodes_[first].successor; i != kNoBlock; i = nodes_[i].successor) {
      chain.source.end = blocks_[i].source.end;
      chain.along.end = blocks_[i].along.end;
      chain.matched += nodes_[i].gained;
    }
    return chain;
  }

  std::span<const Block> blocks_;
  uint64_t max_gap_;
  std::vector<Node> nodes_;
  std::vector<size_t> candidates_;
};

}  // namespace

Result<std::vector<Block>> ChainBlocks(QueryContext& context, std::vector<Block> blocks,
                                       uint64_t max_gap) {
  if (max_gap == 0 || blocks.size() < 2) return blocks;
  std::ranges::sort(blocks, {}, [](const Block& block) {
    return std::tuple(block.target, block.reverse, block.source.begin, block.along.begin);
  });
  std::vector<Block> chains;
  for (auto first = blocks.begin(); first != blocks.end();) {
    const auto end = std::find_if(first, blocks.end(), [&](const Block& block) {
      return block.target != first->target || block.reverse != first->reverse;
    });
    Chainer chainer({first, end}, std::min(max_gap, kMaxCoordinate));
    WEFT_TRY(chainer.AppendChains(context, chains));
    first = end;
  }
  return chains;
}

}  // namespace weft::paths
