#include "storage/encoding/tile_arcs.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "storage/encoding/bytes.h"

namespace weft {
namespace {

bool ArcBefore(const Arc& a, const Arc& b) {
  return std::tie(a.to, a.kind) < std::tie(b.to, b.kind);
}

bool SameArc(const Arc& a, const Arc& b) { return a.to == b.to && a.kind == b.kind; }

// Most handles have one or two arcs, too few to pay for std::stable_sort's buffer.
void SortArcs(std::span<Arc> arcs) {
  if (arcs.size() > 2) {
    std::ranges::stable_sort(arcs, ArcBefore);
  } else if (arcs.size() == 2 && ArcBefore(arcs[1], arcs[0])) {
    std::swap(arcs[0], arcs[1]);
  }
}

}  // namespace

TileArcs::TileArcs(const TileLinks& links, SegmentId first_id, uint32_t segment_count)
    : first_id_(first_id), starts_(2 * size_t{segment_count} + 1) {
  const uint32_t handle_count = 2 * segment_count;
  // In order of precedence: as written first.
  const auto for_each_arc = [&](auto visit) {
    for (const Link& link : links.links()) {
      const LinkStyle& style = links.style(link);
      const uint32_t local = link.from.bits() - 2 * first_id;
      if (local < handle_count) visit(local, Arc{link.to, style.kind, style.forward_distance});
    }
    for (const Link& link : links.links()) {
      const LinkStyle& style = links.style(link);
      const uint32_t local = link.to.Flipped().bits() - 2 * first_id;
      if (local < handle_count)
        visit(local, Arc{link.from.Flipped(), style.kind, style.backward_distance});
    }
  };

  std::vector<uint32_t> ends(starts_.size());
  for_each_arc([&](uint32_t local, const Arc&) { ++ends[local + 1]; });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  arcs_.resize(ends.back());
  for_each_arc([&](uint32_t local, const Arc& arc) { arcs_[ends[local]++] = arc; });

  uint32_t kept = 0;
  for (uint32_t local = 0, begin = 0; local < handle_count; begin = ends[local++]) {
    const std::span<Arc> arcs(arcs_.data() + begin, ends[local] - begin);
    SortArcs(arcs);
    for (const Arc& arc : arcs) {
      if (kept == starts_[local] || !SameArc(arcs_[kept - 1], arc)) arcs_[kept++] = arc;
    }
    starts_[local + 1] = kept;
  }
  arcs_.resize(kept);
}

size_t TileArcs::MemoryBytes() const { return HeapBytes(starts_, arcs_); }

}  // namespace weft
