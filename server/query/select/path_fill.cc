#include "server/query/select/path_fill.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "server/query/select/piece_finder.h"
#include "server/query/select/step_cursor.h"
#include "storage/read/paths.h"

namespace weft {
namespace {

// Works on the pieces of the seeds' tiles. What lies between two seeds of one piece is settled once
// for each route. That leaves each route a head before its first seed and a tail after its last,
// which are filled if any path finds them close enough to its neighbouring seed.
class PathFiller {
 public:
  PathFiller(StepBudget& budget, const SegmentSet& seeds, uint64_t max_bases)
      : budget_(budget),
        graph_(budget.graph()),
        seeds_(seeds),
        max_bases_(max_bases),
        filled_(seeds),
        finder_(graph_) {}

  Result<SegmentSet> Run() && {
    for (const TileId tile : seeds_.Tiles()) WEFT_TRY(ScanTile(tile));
    std::ranges::sort(visits_, [](const Visit& a, const Visit& b) {
      return std::tie(a.path, a.first_step) < std::tie(b.path, b.first_step);
    });
    const Visit* previous = nullptr;
    for (const Visit& visit : visits_) {
      if (!routes_[visit.route].has_seed()) continue;
      if (previous != nullptr && previous->path == visit.path)
        WEFT_TRY(Bridge({previous, &visit + 1}));
      previous = &visit;
    }
    WEFT_TRY(FillHeadsAndTails());
    return std::move(filled_);
  }

 private:
  struct Route {
    TileId tile = 0;
    uint32_t piece = 0;  // One that takes it.
    uint32_t step_count = 0;
    uint32_t head_steps = 0;  // All, if there is no seed.
    uint32_t tail_steps = 0;
    bool fill_head = false;
    bool fill_tail = false;
    uint64_t head_bases = 0;
    uint64_t tail_bases = 0;

    bool has_seed() const { return head_steps < step_count; }
  };
  struct Visit {
    PathId path;
    uint32_t route;  // In routes_.
    uint64_t first_step;
    Range offsets;
  };

  static void Mark(std::span<const LocalHandle> steps, std::span<uint8_t> mask) {
    for (const LocalHandle step : steps) mask[step / 2] = 1;
  }

  uint64_t EndStep(const Visit& visit) const {
    return visit.first_step + routes_[visit.route].step_count;
  }

  Result<bool> GivesOnlyCoordinates(PathId path) const {
    WEFT_ASSIGN(const auto record, ReadPath(graph_, path));
    return record->kind() == v1::Path::KIND_STABLE_ALTERNATE;
  }

  Status ScanTile(TileId tile) {
    constexpr uint32_t kUnseen = UINT32_MAX;
    WEFT_ASSIGN(const auto steps, budget_.Read(tile));
    std::vector<uint32_t> slots(steps->walks().pieces.route_count(), kUnseen);
    for (uint32_t index = 0; index < steps->pieces().size(); ++index) {
      const Piece& piece = steps->pieces()[index];
      if (graph_.info().stable_paths() != 0) {
        WEFT_ASSIGN(const bool skip, GivesOnlyCoordinates(piece.path));
        if (skip) continue;
      }
      uint32_t& slot = slots[piece.route];
      if (slot == kUnseen) {
        slot = static_cast<uint32_t>(routes_.size());
        routes_.push_back({.tile = tile, .piece = index, .step_count = piece.step_count});
        ScanRoute(Stretch::Of(steps->walks(), piece, steps->StepsOf(piece)), routes_.back());
      }
      visits_.push_back({piece.path, slot, piece.first_step, piece.offsets});
    }
    return {};
  }

  void ScanRoute(const Stretch& stretch, Route& route) {
    const std::span<const uint8_t> seeds = seeds_.Mask(route.tile);
    uint32_t begin = 0;
    while (begin < route.step_count && seeds[stretch.steps[begin] / 2] == 0) ++begin;
    route.head_steps = begin;
    if (!route.has_seed()) return;
    uint32_t end = route.step_count;
    while (seeds[stretch.steps[end - 1] / 2] == 0) --end;
    route.tail_steps = route.step_count - end;

    const Stretch core = stretch.Slice(begin, end);
    if (route.head_steps != 0)
      route.head_bases = core.offsets.begin + stretch.OverlapAt(begin) - stretch.offsets.begin;
    if (route.tail_steps != 0)
      route.tail_bases = stretch.offsets.end - core.offsets.end + stretch.OverlapAt(end);
    FillCore(core, seeds, filled_.MutableMask(route.tile));
  }

  // `core` starts and ends on a seed.
  void FillCore(const Stretch& core, std::span<const uint8_t> seeds,
                std::span<uint8_t> filled) const {
    if (core.offsets.size() <= max_bases_) return Mark(core.steps, filled);
    uint32_t after_seed = 0;
    Range between;
    for (StepCursor step(core); !step.done(); step.Next()) {
      if (seeds[step.local() / 2] == 0) {
        if (step.index() == after_seed) between.begin = step.offsets().begin;
        between.end = step.offsets().end;
        continue;
      }
      if (between.size() <= max_bases_)
        Mark(core.steps.subspan(after_seed, step.index() - after_seed), filled);
      after_seed = step.index() + 1;
    }
  }

  // `visits` are consecutive on one path, and only the first and the last hold seeds.
  Status Bridge(std::span<const Visit> visits) {
    const Visit& from = visits.front();
    const Visit& to = visits.back();
    Route& leaving = routes_[from.route];
    Route& rejoining = routes_[to.route];
    if (EndStep(from) - leaving.tail_steps == to.first_step + rejoining.head_steps) return {};
    // Only a gap next to a seed can make the steps between shorter than the distance between.
    if (graph_.info().jumps() == 0 && to.offsets.begin > from.offsets.end + max_bases_) return {};
    WEFT_ASSIGN(const uint64_t begin, StartAfterSeed(from, visits[1]));
    WEFT_ASSIGN(const uint64_t end, EndBeforeSeed(visits[visits.size() - 2], to));
    if (end > begin + max_bases_) return {};

    leaving.fill_tail = true;
    for (size_t i = 1; i < visits.size(); ++i) {
      WEFT_TRY(FillDetour(from.path, {EndStep(visits[i - 1]), visits[i].first_step}));
      routes_[visits[i].route].fill_head = true;
    }
    return {};
  }

  Result<uint64_t> StartAfterSeed(const Visit& visit, const Visit& next) {
    const Route& route = routes_[visit.route];
    if (route.tail_steps != 0) return visit.offsets.end - route.tail_bases;
    if (next.first_step == EndStep(visit)) return next.offsets.begin;
    WEFT_ASSIGN(const PieceFinder::Found found, finder_.Find(visit.path, EndStep(visit)));
    return found.piece.offsets.begin;
  }

  Result<uint64_t> EndBeforeSeed(const Visit& previous, const Visit& visit) {
    const Route& route = routes_[visit.route];
    if (route.head_steps != 0) return visit.offsets.begin + route.head_bases;
    if (EndStep(previous) == visit.first_step) return previous.offsets.end;
    WEFT_ASSIGN(const PieceFinder::Found found, finder_.Find(visit.path, visit.first_step - 1));
    return found.piece.offsets.end;
  }

  // `steps` are whole pieces in tiles without seeds.
  Status FillDetour(PathId path, Range steps) {
    while (steps.begin < steps.end) {
      WEFT_ASSIGN(const PieceFinder::Found found, finder_.Find(path, steps.begin));
      WEFT_TRY(budget_.Charge(found.piece.step_count));
      steps.begin = found.piece.end_step();
      const TileId tile = graph_.TileOf(found.tile.segments->first_id());
      if (!filled_detours_.emplace(tile, found.piece.route).second) continue;
      WEFT_ASSIGN(const Stretch stretch, finder_.Decode(found));
      Mark(stretch.steps, filled_.MutableMask(tile));
    }
    return {};
  }

  Status FillHeadsAndTails() {
    std::shared_ptr<const TileSteps> tile;
    std::span<uint8_t> mask;
    for (const Route& route : routes_) {
      const uint32_t head = route.fill_head ? route.head_steps : 0;
      const uint32_t tail = route.fill_tail ? route.tail_steps : 0;
      if (head + tail == 0) continue;
      if (!tile || tile->segments().first_id() != graph_.FirstOf(route.tile)) {
        WEFT_ASSIGN(tile, graph_.Steps(route.tile));
        mask = filled_.MutableMask(route.tile);
      }
      const std::span<const LocalHandle> steps = tile->StepsOf(tile->pieces()[route.piece]);
      Mark(steps.first(head), mask);
      Mark(steps.last(tail), mask);
    }
    return {};
  }

  StepBudget& budget_;
  const Graph& graph_;
  const SegmentSet& seeds_;
  uint64_t max_bases_;
  SegmentSet filled_;
  PieceFinder finder_;
  std::vector<Route> routes_;  // By tile.
  std::vector<Visit> visits_;
  absl::flat_hash_set<std::pair<TileId, uint32_t>> filled_detours_;  // Tile and route.
};

}  // namespace

Result<SegmentSet> FillAlongPaths(StepBudget& budget, const SegmentSet& seeds, uint64_t max_bases) {
  return PathFiller(budget, seeds, std::min(max_bases, kMaxCoordinate)).Run();
}

}  // namespace weft
