#include "server/query/select/path_runs.h"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "storage/model/path_names.h"

namespace weft {
namespace {

// Selected steps of a route. Both ranges count from the route's start.
struct RoutePart {
  Range steps;
  Range offsets;
};

void AppendSelectedParts(const Stretch& route, std::span<const uint8_t> mask,
                         std::vector<RoutePart>& parts) {
  const std::span<const LocalHandle> steps = route.steps;
  const auto first_with = [&](uint8_t mark, size_t from) {
    const auto marked = [&](LocalHandle step) { return mask[step / 2] == mark; };
    return static_cast<size_t>(std::find_if(steps.begin() + from, steps.end(), marked) -
                               steps.begin());
  };
  // Where a step starts. Steps must be asked for in order, so that each length is added once.
  auto start_of = [&, known = size_t{0}, start = uint64_t{0}](size_t index) mutable {
    const Stretch ahead{route.tile, steps.subspan(known, index - known + 1), 0, {start, start}};
    start = ahead.Slice(index - known, index - known + 1).offsets.begin;
    known = index;
    return start;
  };
  for (size_t begin = first_with(1, 0), end = 0; begin < steps.size(); begin = first_with(1, end)) {
    end = first_with(0, begin);
    Range offsets{start_of(begin), route.offsets.size()};
    if (end < steps.size()) offsets.end = start_of(end - 1) + route.LengthAt(end - 1);
    parts.push_back({{begin, end}, offsets});
  }
}

Stretch StretchOfPart(const Stretch& whole, const RoutePart& part) {
  return {whole.tile,
          whole.steps.subspan(part.steps.begin, part.steps.size()),
          whole.first_step + part.steps.begin,
          {whole.offsets.begin + part.offsets.begin, whole.offsets.begin + part.offsets.end},
          part.steps.begin == 0 ? whole.entry : Entry::kEdge};
}

}  // namespace

Result<PathRuns> PathRuns::Find(StepBudget& budget, const SegmentSet& segments,
                                const PathFilter& filter, uint64_t max_held_bytes) {
  PathRuns found;
  if (filter.none() || budget.graph().info().counts().paths() == 0) return found;
  uint64_t held_bytes = 0;
  size_t joined_runs = 0;
  for (const TileId id : segments.Tiles()) {
    WEFT_ASSIGN(std::shared_ptr<const TileSteps> tile, budget.Read(id));
    held_bytes += tile->MemoryBytes();
    if (found.holds_steps_ && held_bytes > max_held_bytes) {
      found.holds_steps_ = false;
      found.stretches_.clear();
      found.tiles_.clear();
    }
    found.AddTile(*tile, segments.Mask(id), filter);
    if (found.holds_steps_) {
      found.tiles_.push_back(std::move(tile));
    } else if (found.runs_.size() > 2 * joined_runs) {
      found.Join();
      joined_runs = found.runs_.size();
    }
  }
  found.Join();
  return found;
}

void PathRuns::AddTile(const TileSteps& tile, std::span<const uint8_t> mask,
                       const PathFilter& filter) {
  const auto add = [&](PathId path, const Stretch& stretch) {
    const Range steps{stretch.first_step, stretch.first_step + stretch.steps.size()};
    runs_.push_back({path, steps, stretch.offsets, {stretches_.size(), stretches_.size() + 1}});
    if (holds_steps_) stretches_.push_back(stretch);
  };
  const bool all_selected = std::ranges::find(mask, 0) == mask.end();
  std::vector<RoutePart> parts;
  std::vector<std::optional<Range>> parts_of_route(tile.walks().pieces.route_count());
  for (const Piece& piece : tile.pieces()) {
    if (!filter.Contains(piece.path)) continue;
    const Stretch whole = Stretch::Of(tile.walks(), piece, tile.StepsOf(piece));
    if (all_selected) {
      add(piece.path, whole);
      continue;
    }
    std::optional<Range>& known = parts_of_route[piece.route];
    if (!known) {
      const size_t first = parts.size();
      AppendSelectedParts(whole, mask, parts);
      known = Range{first, parts.size()};
    }
    for (uint64_t part = known->begin; part < known->end; ++part)
      add(piece.path, StretchOfPart(whole, parts[part]));
  }
}

void PathRuns::Join() {
  std::ranges::sort(runs_, [](const Run& a, const Run& b) {
    return std::tie(a.path, a.steps.begin) < std::tie(b.path, b.steps.begin);
  });
  std::vector<Run> joined;
  std::vector<Stretch> ordered;
  ordered.reserve(stretches_.size());
  for (const Run& run : runs_) {
    if (joined.empty() || joined.back().path != run.path ||
        joined.back().steps.end != run.steps.begin) {
      joined.push_back({run.path, run.steps, run.offsets, {ordered.size(), 0}});
    }
    // While steps are held this is the only Join, so each run has one stretch.
    if (holds_steps_) ordered.push_back(stretches_[run.stretches.begin]);
    joined.back().steps.end = run.steps.end;
    joined.back().offsets.end = run.offsets.end;
    joined.back().stretches.end = ordered.size();
  }
  runs_ = std::move(joined);
  stretches_ = std::move(ordered);
}

Status PathRuns::ForEach(QueryContext& context, Visitor<const PathRun&> visit) const {
  std::shared_ptr<const v1::Path> record;
  const Run* previous = nullptr;
  for (const Run& run : runs_) {
    WEFT_TRY(context.Poll());
    if (previous == nullptr || previous->path != run.path) {
      WEFT_ASSIGN(record, ReadPath(context.graph(), run.path));
    }
    previous = &run;
    if (IsStable(*record)) continue;
    WEFT_TRY(visit({run.path, *record, run.steps, run.offsets,
                    std::span(stretches_).subspan(run.stretches.begin, run.stretches.size())}));
  }
  return {};
}

}  // namespace weft
