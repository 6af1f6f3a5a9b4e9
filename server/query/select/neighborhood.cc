#include "server/query/select/neighborhood.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "storage/read/segment_reader.h"

namespace weft {
namespace {

// Gives the item with the fewest bases first.
template <typename Item>
using NearestFirst = std::priority_queue<std::pair<uint64_t, Item>,
                                         std::vector<std::pair<uint64_t, Item>>, std::greater<>>;

// Grows a selection one segment's neighbours at a time.
class NeighborAdder {
 public:
  NeighborAdder(QueryContext& context, SegmentSet& selection)
      : context_(context),
        selection_(selection),
        sources_(context.graph()),
        targets_(context.graph()) {}

  // Selects the neighbours of `segment`, and appends those that are new to `added`.
  Status AddAround(SegmentId segment, std::vector<SegmentId>& added) {
    for (const bool reverse : {false, true}) {
      WEFT_ASSIGN(const std::span<const Arc> arcs, sources_.Arcs(Handle(segment, reverse)));
      for (const Arc& arc : arcs) {
        const SegmentId neighbor = arc.to.segment();
        if (selection_.Contains(neighbor)) continue;
        if (context_.graph().info().placeholders() != 0) {
          WEFT_ASSIGN(const bool placeholder, targets_.Has(neighbor, kPlaceholder));
          if (placeholder) continue;
        }
        selection_.Insert(neighbor);
        added.push_back(neighbor);
      }
    }
    return context_.Poll();
  }

 private:
  QueryContext& context_;
  SegmentSet& selection_;
  SegmentReader sources_;
  SegmentReader targets_;
};

// Dijkstra's search from a selection into the unvisited segments around it.
class UnvisitedSearch {
 public:
  // From the start of a route's first unvisited segment to the start and end of a later one.
  using Reached = absl::flat_hash_map<Handle, Range>;

  UnvisitedSearch(QueryContext& context, const SegmentSet& selection, uint64_t max_bases)
      : context_(context),
        selection_(selection),
        max_bases_(max_bases),
        sources_(context.graph()),
        targets_(context.graph()) {}

  Result<Reached> Run() && {
    for (const SegmentId id : selection_.Ids()) {
      for (const bool reverse : {false, true}) WEFT_TRY(Leave(Handle(id, reverse), nullptr));
    }
    while (!queue_.empty()) {
      const auto [start, handle] = queue_.top();
      queue_.pop();
      WEFT_ASSIGN(const uint64_t length, targets_.Length(handle.segment()));
      const Range place{start, start + length};
      if (place.end > max_bases_ || !reached_.emplace(handle, place).second) continue;
      WEFT_TRY(context_.limits().search_states.Check(reached_.size()));
      WEFT_TRY(Leave(handle, &place));
    }
    return std::move(reached_);
  }

 private:
  // `place` is null for a selected segment.
  Status Leave(Handle from, const Range* place) {
    WEFT_ASSIGN(const std::span<const Arc> arcs, sources_.Arcs(from));
    for (const Arc& arc : arcs) {
      if (arc.kind == ArcKind::kOther || selection_.Contains(arc.to.segment())) continue;
      WEFT_ASSIGN(const bool visited, targets_.Has(arc.to.segment(), kVisited));
      WEFT_ASSIGN(const bool placeholder, targets_.Has(arc.to.segment(), kPlaceholder));
      if (visited || placeholder || reached_.contains(arc.to)) continue;
      queue_.emplace(place == nullptr ? 0 : StartAfter(*place, arc.distance), arc.to);
    }
    return context_.Poll();
  }

  static uint64_t StartAfter(Range place, int64_t distance) {
    const auto length = static_cast<int64_t>(place.size());
    return place.begin + static_cast<uint64_t>(std::max<int64_t>(0, length + distance));
  }

  QueryContext& context_;
  const SegmentSet& selection_;
  uint64_t max_bases_;
  SegmentReader sources_;
  SegmentReader targets_;
  NearestFirst<Handle> queue_;
  Reached reached_;
};

}  // namespace

Status FillUnvisited(QueryContext& context, uint64_t max_bases, SegmentSet& selection) {
  max_bases = std::min(max_bases, kMaxCoordinate);
  WEFT_ASSIGN(const UnvisitedSearch::Reached reached,
              UnvisitedSearch(context, selection, max_bases).Run());
  // The way back to the selection is the way from it to the other strand.
  for (const auto& [handle, place] : reached) {
    const auto back = reached.find(handle.Flipped());
    if (back != reached.end() && place.end + back->second.begin <= max_bases)
      selection.Insert(handle.segment());
  }
  return {};
}

Status AddNeighborLayers(QueryContext& context, uint32_t layers, SegmentSet& selection) {
  if (layers == 0) return {};
  NeighborAdder adder(context, selection);
  std::vector<SegmentId> frontier = selection.Ids();
  for (; layers > 0 && !frontier.empty(); --layers) {
    std::vector<SegmentId> added;
    for (const SegmentId id : frontier) WEFT_TRY(adder.AddAround(id, added));
    std::ranges::sort(added);  // Reads each tile once.
    frontier = std::move(added);
  }
  return {};
}

Status AddContext(QueryContext& context, uint64_t bases, SegmentSet& selection) {
  if (bases == 0) return {};
  bases = std::min(bases, kMaxCoordinate);
  NeighborAdder adder(context, selection);
  SegmentReader segments(context.graph());
  NearestFirst<SegmentId> queue;  // By the bases that separate a segment's neighbours.
  std::vector<SegmentId> added;
  const auto add_around = [&](SegmentId id, uint64_t separation) -> Status {
    added.clear();
    WEFT_TRY(adder.AddAround(id, added));
    for (const SegmentId neighbor : added) {
      WEFT_ASSIGN(const uint64_t length, segments.Length(neighbor));
      if (separation + length < bases) queue.emplace(separation + length, neighbor);
    }
    return {};
  };
  for (const SegmentId id : selection.Ids()) WEFT_TRY(add_around(id, 0));
  while (!queue.empty()) {
    const auto [separation, id] = queue.top();
    queue.pop();
    WEFT_TRY(add_around(id, separation));
  }
  return {};
}

}  // namespace weft
