#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "server/query/path/loci.h"
#include "server/query/path/queries.h"
#include "server/query/path/walks.h"
#include "server/query/select/piece_finder.h"
#include "server/query/select/step_budget.h"
#include "server/query/select/step_cursor.h"
#include "storage/read/paths.h"

namespace weft::paths {
namespace {

struct Occurrence {
  PathId path;
  Range offsets;
  bool reverse;

  friend auto operator<=>(const Occurrence&, const Occurrence&) = default;
};

// Starts at every visit to a walk's first step, and follows that path for as long as it agrees.
class WalkMatcher {
 public:
  WalkMatcher(QueryContext& context, const PathFilter& filter)
      : graph_(context.graph()), filter_(filter), budget_(context), finder_(graph_) {}

  Result<std::vector<Occurrence>> Find(const std::vector<Handle>& walk) && {
    WEFT_TRY(FindOnStrand(walk, false));
    if (const std::vector<Handle> reversed = ReversedWalk(walk); reversed != walk)
      WEFT_TRY(FindOnStrand(reversed, true));
    std::ranges::sort(found_);
    return std::move(found_);
  }

 private:
  Status FindOnStrand(std::span<const Handle> walk, bool reverse) {
    const TileId tile = graph_.TileOf(walk.front().segment());
    const auto first = static_cast<LocalHandle>(walk.front().bits() - 2 * graph_.FirstOf(tile));
    return ForEachPieceIn(graph_, tile, filter_, [&](PathId path, const Stretch& piece) -> Status {
      auto left = std::ranges::count(piece.steps, first);
      for (StepCursor step(piece); left > 0; step.Next()) {
        if (step.local() != first) continue;
        --left;
        const Stretch rest{piece.tile, piece.steps.subspan(step.index()), step.number(),
                           Range{step.offsets().begin, piece.offsets.end}};
        WEFT_ASSIGN(const std::optional<uint64_t> end, Follow(path, rest, walk));
        if (end) found_.push_back({path, {rest.offsets.begin, *end}, reverse});
      }
      return {};
    });
  }

  // Where `walk` ends, if the path takes it from the start of `stretch`, which ends with its piece.
  Result<std::optional<uint64_t>> Follow(PathId path, Stretch stretch,
                                         std::span<const Handle> walk) {
    WEFT_ASSIGN(const auto record, ReadPath(graph_, path));
    if (walk.size() > record->step_count() - stretch.first_step) return std::nullopt;
    while (true) {
      StepCursor step(stretch);
      for (; !step.done() && step.handle() == walk.front(); step.Next()) {
        walk = walk.subspan(1);
        if (walk.empty()) break;
      }
      WEFT_TRY(budget_.Charge(step.index() + 1));
      if (walk.empty()) return step.offsets().end;
      if (!step.done()) return std::nullopt;
      WEFT_ASSIGN(const PieceFinder::Found next, finder_.Find(path, step.number()));
      WEFT_ASSIGN(stretch, finder_.Decode(next));
    }
  }

  const Graph& graph_;
  const PathFilter& filter_;
  StepBudget budget_;
  PieceFinder finder_;
  std::vector<Occurrence> found_;
};

// `row` has its input and label. A path may step where there is no edge, so even a walk that is
// not valid can have places.
Status MatchWalk(QueryContext& context, const PathFilter& filter, const v1::WalkInput& input,
                 v1::MatchRow row, Visitor<const v1::MatchRow&> emit) {
  const Result<std::vector<Handle>> walk = ReadWalk(context, input);
  const Status verdict = walk.ok() ? PlaceWalk(context.graph(), *walk).status() : walk.status();
  if (!verdict.ok() && verdict.code() != Code::kNotFound) return verdict;
  row.set_valid(verdict.ok());
  row.mutable_problem()->assign(verdict.message());
  WEFT_TRY(emit(row));
  if (!walk.ok()) return {};
  row.clear_problem();
  WEFT_ASSIGN(const std::vector<Occurrence> found, WalkMatcher(context, filter).Find(*walk));
  for (const Occurrence& occurrence : found) {
    WEFT_ASSIGN(const auto path, ReadPath(context.graph(), occurrence.path));
    SetLocus(*path, occurrence.offsets, occurrence.reverse, *row.mutable_locus());
    WEFT_TRY(emit(row));
  }
  return {};
}

}  // namespace
}  // namespace weft::paths

namespace weft {

Status QueryMatch(QueryContext& context, const v1::MatchRequest& request,
                  Visitor<const v1::MatchRow&> emit) {
  if (request.walks().empty()) return Status::InvalidInput("give at least one walk");
  WEFT_ASSIGN(const PathFilter filter,
              PathFilter::Of(context.graph(), request.samples(), request.paths()));
  v1::MatchRow row;
  for (const v1::WalkInput& walk : request.walks()) {
    row.set_label(walk.label());
    WEFT_TRY(paths::MatchWalk(context, filter, walk, row, emit));
    row.set_input(row.input() + 1);
  }
  return {};
}

}  // namespace weft
