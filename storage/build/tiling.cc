#include "storage/build/tiling.h"

#include <bit>
#include <numeric>

namespace weft {
namespace {

std::vector<SegmentId> InvertPermutation(const std::vector<SegmentId>& permutation) {
  std::vector<SegmentId> inverse(permutation.size());
  for (SegmentId i = 0; i < permutation.size(); ++i) inverse[permutation[i]] = i;
  return inverse;
}

// Undirected adjacency of segments, numbered by `rank`, over what a path can follow.
class Neighbourhoods {
 public:
  Neighbourhoods(const LinkTable& table, const std::vector<SegmentId>& rank)
      : starts_(rank.size() + 2) {
    const auto for_each_pair = [&](auto visit) {
      for (const Link& link : table.links()) {
        if (table.style(link).kind == ArcKind::kOther) continue;
        visit(rank[link.from.segment()], rank[link.to.segment()]);
        visit(rank[link.to.segment()], rank[link.from.segment()]);
      }
    };
    for_each_pair([this](SegmentId from, SegmentId) { ++starts_[from + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    neighbours_.resize(starts_.back());
    for_each_pair([this](SegmentId from, SegmentId to) { neighbours_[starts_[from + 1]++] = to; });
  }

  std::span<const SegmentId> Of(SegmentId segment) const {
    return {neighbours_.data() + starts_[segment], neighbours_.data() + starts_[segment + 1]};
  }

 private:
  std::vector<uint32_t> starts_;
  std::vector<SegmentId> neighbours_;
};

// Where the file has a tile's segments close together, its order reads better and their names
// compress better. Elsewhere the order of growth keeps a walk's steps close in memory.
void PreferFileOrder(std::span<SegmentId> tile) {
  std::vector<SegmentId> sorted(tile.begin(), tile.end());
  std::ranges::sort(sorted);
  size_t breaks = 0;
  for (size_t i = 1; i < sorted.size(); ++i) breaks += sorted[i] == sorted[i - 1] + 1 ? 0 : 1;
  if (2 * breaks <= sorted.size()) std::ranges::copy(sorted, tile.begin());
}

std::vector<SegmentId> GrowTiles(const Neighbourhoods& graph, size_t segment_count,
                                 size_t tile_segments) {
  std::vector<SegmentId> order;  // Also the queue of the tile that is growing.
  order.reserve(segment_count);
  std::vector<bool> placed(segment_count);
  std::vector<SegmentId> frontier;
  SegmentId first_unplaced = 0;
  const auto place = [&](SegmentId segment) {
    placed[segment] = true;
    order.push_back(segment);
  };
  const auto next_seed = [&] {
    while (!frontier.empty() && placed[frontier.back()]) frontier.pop_back();
    while (placed[first_unplaced]) ++first_unplaced;
    return frontier.empty() ? first_unplaced : frontier.back();
  };

  for (size_t begin = 0; begin < segment_count; begin += tile_segments) {
    const size_t end = std::min(begin + tile_segments, segment_count);
    for (size_t next = begin; next < end; ++next) {
      if (next == order.size()) place(next_seed());
      for (const SegmentId neighbour : graph.Of(order[next])) {
        if (placed[neighbour]) continue;
        if (order.size() < end) {
          place(neighbour);
        } else {
          frontier.push_back(neighbour);
        }
      }
    }
    PreferFileOrder(std::span(order).subspan(begin));
  }
  return order;
}

}  // namespace

Tiling::Tiling(const StagedGraph& graph, uint32_t tile_segments)
    : shift_(std::countr_zero(tile_segments)) {
  const std::vector<SegmentId>& defined = graph.segments.order();
  if (graph.keeps_segment_order || graph.links.links().empty()) {
    staged_ = defined;
  } else {
    staged_ = GrowTiles(Neighbourhoods(graph.links, InvertPermutation(defined)), defined.size(),
                        tile_segments);
    for (SegmentId& rank : staged_) rank = defined[rank];
  }
  final_ = InvertPermutation(staged_);
}

}  // namespace weft
