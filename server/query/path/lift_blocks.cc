#include "server/query/path/lift_blocks.h"

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>

#include "server/query/path/loci.h"
#include "server/query/select/step_budget.h"
#include "server/query/select/step_cursor.h"

namespace weft::paths {
namespace {

// Blocks on one diagonal are one block if they touch. The difference may wrap around.
auto DiagonalOf(const Block& block) {
  return std::tuple(block.target, block.reverse, block.along.begin - block.source.begin);
}

// Grows `block` to cover `other`, if the two are one block.
bool Absorb(const Block& other, Block& block) {
  if (DiagonalOf(other) != DiagonalOf(block) || other.source.begin > block.source.end ||
      block.source.begin > other.source.end) {
    return false;
  }
  const auto cover = [](Range a, Range b) {
    return Range{std::min(a.begin, b.begin), std::max(a.end, b.end)};
  };
  block.source = cover(block.source, other.source);
  block.along = cover(block.along, other.along);
  block.matched = block.source.size();
  return true;
}

SegmentId SegmentOf(const PlacedStep& step) { return step.handle.segment(); }

class BlockFinder {
 public:
  BlockFinder(QueryContext& context, Range window, const LiftTargets& targets)
      : budget_(context), graph_(context.graph()), window_(window), targets_(targets) {}

  Result<std::vector<Block>> Find(std::vector<PlacedStep> source) && {
    std::ranges::sort(source, {}, SegmentOf);
    for (std::span<const PlacedStep> rest = source; !rest.empty();) {
      const TileId tile = graph_.TileOf(SegmentOf(rest.front()));
      const auto end = std::ranges::partition_point(
          rest, [&](const PlacedStep& step) { return graph_.TileOf(SegmentOf(step)) == tile; });
      WEFT_TRY(SearchTile(tile, {rest.begin(), end}));
      rest = {end, rest.end()};
    }
    for (const PlacedStep& step : source) {
      if (!std::ranges::binary_search(targets_.segments, SegmentOf(step))) continue;
      Add(step, {true, SegmentOf(step)},
          {Handle(SegmentOf(step), false), {0, step.offsets.size()}});
    }
    Merge();
    return std::move(blocks_);
  }

 private:
  // `source` are the source's steps in the tile, by segment.
  Status SearchTile(TileId tile, std::span<const PlacedStep> source) {
    // One more than the index in `source` of each segment's first step, or 0.
    std::vector<uint32_t> firsts(graph_.SizeOf(tile));
    for (auto i = static_cast<uint32_t>(source.size()); i > 0; --i)
      firsts[graph_.IndexInTile(SegmentOf(source[i - 1]))] = i;
    const auto shared = [&](LocalHandle step) { return firsts[step / 2] != 0; };
    return ForEachPieceIn(graph_, tile, targets_.paths, [&](PathId path, const Stretch& piece) {
      auto left = std::ranges::count_if(piece.steps, shared);
      for (StepCursor step(piece); left > 0; step.Next()) {
        if (!shared(step.local())) continue;
        --left;
        const PlacedStep visit{step.handle(), step.offsets()};
        for (size_t i = firsts[step.local() / 2] - 1;
             i < source.size() && SegmentOf(source[i]) == SegmentOf(visit); ++i) {
          Add(source[i], {false, path}, visit);
        }
        WEFT_TRY(KeepWithinLimit());
      }
      return budget_.Charge(piece.steps.size());
    });
  }

  // `from` and `to` are steps on one segment.
  void Add(const PlacedStep& from, LiftTarget target, const PlacedStep& to) {
    const Range source = Clipped(from.offsets, window_);
    if (source.size() == 0) return;
    const bool reverse = from.handle != to.handle;
    const Range offsets = to.FromSegment(from.ToSegment(source));
    const Block block{target, reverse, source,
                      reverse ? Mirrored(offsets, kMaxCoordinate) : offsets, source.size()};
    if (blocks_.empty() || !Absorb(block, blocks_.back())) blocks_.push_back(block);
  }

  // A repeat gives a block for every pair of copies, and most of them merge.
  Status KeepWithinLimit() {
    if (blocks_.size() < next_merge_) return {};
    Merge();
    next_merge_ += blocks_.size();
    WEFT_TRY(budget_.context().limits().search_states.Check(blocks_.size()));
    return budget_.context().Poll();
  }

  void Merge() {
    std::ranges::sort(blocks_, {}, [](const Block& block) {
      return std::pair(DiagonalOf(block), block.source.begin);
    });
    size_t kept = 0;
    for (const Block& block : blocks_) {
      if (kept == 0 || !Absorb(block, blocks_[kept - 1])) blocks_[kept++] = block;
    }
    blocks_.resize(kept);
  }

  StepBudget budget_;
  const Graph& graph_;
  Range window_;
  const LiftTargets& targets_;
  std::vector<Block> blocks_;
  size_t next_merge_ = size_t{1} << 20;
};

}  // namespace

Result<std::vector<Block>> FindBlocks(QueryContext& context, std::vector<PlacedStep> source,
                                      Range window, const LiftTargets& targets) {
  return BlockFinder(context, window, targets).Find(std::move(source));
}

}  // namespace weft::paths
