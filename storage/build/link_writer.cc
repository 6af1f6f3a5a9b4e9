#include "storage/build/link_writer.h"

#include <numeric>

namespace weft {
namespace {

// For each tile, the indexes of the links that touch it, ascending.
class LinksByTile {
 public:
  LinksByTile(std::span<const Link> links, const Tiling& tiling)
      : starts_(size_t{tiling.tile_count()} + 2) {
    const auto for_each_touch = [&](auto visit) {
      for (uint32_t index = 0; index < links.size(); ++index) {
        const TileId from = tiling.TileOf(tiling.Final(links[index].from.segment()));
        const TileId to = tiling.TileOf(tiling.Final(links[index].to.segment()));
        visit(from, index);
        if (to != from) visit(to, index);
      }
    };
    for_each_touch([this](TileId tile, uint32_t) { ++starts_[tile + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    indexes_.resize(starts_.back());
    for_each_touch([this](TileId tile, uint32_t index) { indexes_[starts_[tile + 1]++] = index; });
  }

  std::span<const uint32_t> Of(TileId tile) const {
    return {indexes_.data() + starts_[tile], indexes_.data() + starts_[tile + 1]};
  }

 private:
  std::vector<uint32_t> starts_;
  std::vector<uint32_t> indexes_;
};

// The styles of one tile, clamped to the lengths of the segments that they join.
class TileStyles {
 public:
  uint32_t NumberOf(const StagedGraph& graph, const Link& staged) {
    const LinkStyle& stated = graph.links.style(staged);
    const auto clamp = [&](int64_t distance) {
      if (distance >= 0) return distance;
      return ClampDistance(distance, graph.segments.length(staged.from.segment()),
                           graph.segments.length(staged.to.segment()));
    };
    const Key key{staged.style, clamp(stated.forward_distance), clamp(stated.backward_distance)};
    if (!styles_.empty() && key == last_key_) return last_number_;
    const auto [found, is_new] = numbers_.try_emplace(key, styles_.size());
    if (is_new)
      styles_.push_back(
          {stated.kind, stated.has_record, std::get<1>(key), std::get<2>(key), stated.overlap});
    last_key_ = key;
    return last_number_ = found->second;
  }

  std::vector<LinkStyle> Take() { return std::move(styles_); }

 private:
  using Key = std::tuple<uint32_t, int64_t, int64_t>;

  absl::flat_hash_map<Key, uint32_t> numbers_;
  std::vector<LinkStyle> styles_;
  Key last_key_;
  uint32_t last_number_ = 0;
};

Result<TileLinks> AssembleLinks(const StagedGraph& graph, const Tiling& tiling, TileId tile,
                                std::span<const uint32_t> indexes, SpoolReader& tag_reader) {
  const std::span<const Link> staged = graph.links.links();
  std::vector<uint64_t> sorted;  // The segment of `from`, then the index.
  sorted.reserve(indexes.size());
  for (const uint32_t index : indexes)
    sorted.push_back(uint64_t{tiling.Final(staged[index].from.segment())} << 32 | index);
  if (!std::ranges::is_sorted(sorted)) std::ranges::sort(sorted);

  TileStyles styles;
  std::vector<Link> links;
  links.reserve(sorted.size());
  std::string tags;
  std::vector<uint64_t> tag_ends;
  for (const uint64_t key : sorted) {
    const auto index = static_cast<uint32_t>(key);
    links.push_back({tiling.Final(staged[index].from), tiling.Final(staged[index].to),
                     styles.NumberOf(graph, staged[index])});
    if (graph.links.tag_spool().size() == 0) continue;
    if (tiling.TileOf(links.back().from.segment()) == tile) {
      WEFT_ASSIGN(const std::string_view text, graph.links.Tags(index, tag_reader));
      tags += text;
    }
    tag_ends.push_back(tags.size());
  }
  return TileLinks(styles.Take(), std::move(links), std::move(tags), std::move(tag_ends));
}

}  // namespace

Status PutLinks(const StagedGraph& graph, const Tiling& tiling, Topology* topology, PutEntry put) {
  const LinksByTile by_tile(graph.links.links(), tiling);
  SpoolReader tag_reader(graph.links.tag_spool());
  for (TileId tile = 0; tile < tiling.tile_count(); ++tile) {
    WEFT_ASSIGN(const TileLinks links,
                AssembleLinks(graph, tiling, tile, by_tile.Of(tile), tag_reader));
    WEFT_TRY(put(TileKey(Family::kLinks, tile), links.Encode()));
    if (topology != nullptr)
      topology->SetTile(tile, TileArcs(links, tiling.FirstOf(tile), tiling.SizeOf(tile)));
  }
  return {};
}

}  // namespace weft
