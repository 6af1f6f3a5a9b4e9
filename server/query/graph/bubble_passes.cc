#include "server/query/graph/bubble_passes.h"

#include <absl/container/flat_hash_map.h>
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "storage/model/text.h"

namespace weft::topology {
namespace {

using GuideRanks = std::map<PathId, GuideRank>;

// Follows the steps of paths, with a stack of the bubbles that they are in.
class PassTracker {
 public:
  PassTracker(const StrandGraph& graph, const Superbubbles& bubbles)
      : graph_(graph), bubbles_(bubbles), passes_(bubbles.all.size()) {}

  void BeginRun(PathId path, GuideRank rank, bool carrier) {
    path_ = path;
    rank_ = rank;
    carrier_ = carrier;
    inside_.clear();
  }

  void Follow(const Stretch& stretch) {
    if (stretch.entry == Entry::kUnlinked) inside_.clear();
    uint64_t offset = stretch.offsets.begin;
    for (size_t index = 0; index < stretch.steps.size(); ++index) {
      if (index > 0) offset -= stretch.OverlapAt(index);
      const Range offsets = {offset, offset + stretch.LengthAt(index)};
      Step(graph_.NodeOf(stretch.tile->segments->Global(stretch.steps[index])),
           stretch.first_step + index, offsets);
      offset = offsets.end;
    }
  }

  std::vector<BubblePasses> Finish() && { return std::move(passes_); }

 private:
  struct Entered {
    Pass pass;
    uint64_t sum_before;
  };

  void Step(Node node, uint64_t number, Range offsets) {
    if (node == kNoNode) return inside_.clear();
    const uint64_t sum_before = std::exchange(sum_, sum_ + FingerprintOf(node));
    if (!inside_.empty() && bubbles_.all[inside_.back().pass.bubble].end == node) {
      Pass& pass = inside_.back().pass;
      pass.steps.end = number + 1;
      pass.left = offsets.begin;
      Count(pass, sum_ - inside_.back().sum_before);
      inside_.pop_back();
    }
    if (const uint32_t bubble = bubbles_.starting_at[node]; bubble != kNoBubble)
      inside_.push_back({{path_, bubble, {number, number}, offsets.end}, sum_before});
  }

  void Count(const Pass& pass, uint64_t fingerprint) {
    const uint32_t canonical = bubbles_.Canonical(pass.bubble);
    BubblePasses& passes = passes_[canonical];
    if (rank_ < passes.rank) {
      passes.rank = rank_;
      passes.guide = pass;
    }
    if (!carrier_) return;
    const size_t index = IndexOfAllele(canonical, fingerprint);
    if (index == passes.alleles.size()) passes.alleles.push_back({fingerprint, 0, pass});
    ++passes.alleles[index].carriers;
  }

  // The next free index if it is new. Most bubbles have too few alleles to be worth hashing.
  size_t IndexOfAllele(uint32_t bubble, uint64_t fingerprint) {
    constexpr size_t kFewAlleles = 4;
    const std::vector<CarriedAllele>& alleles = passes_[bubble].alleles;
    for (size_t index = 0; index < kFewAlleles; ++index) {
      if (index == alleles.size() || alleles[index].fingerprint == fingerprint) return index;
    }
    return later_alleles_.try_emplace({bubble, fingerprint}, alleles.size()).first->second;
  }

  const StrandGraph& graph_;
  const Superbubbles& bubbles_;
  std::vector<BubblePasses> passes_;
  absl::flat_hash_map<std::pair<uint32_t, uint64_t>, size_t> later_alleles_;
  PathId path_ = 0;
  GuideRank rank_ = GuideRank::kOther;
  bool carrier_ = false;
  std::vector<Entered> inside_;
  uint64_t sum_ = 0;
};

Status RankPaths(const Graph& graph, PathField field, const std::string& text, GuideRank rank,
                 GuideRanks& ranks) {
  WEFT_ASSIGN(const std::vector<PathId> paths, FindPaths(graph, field, text));
  for (const PathId path : paths) ranks.emplace(path, rank);
  return {};
}

Result<GuideRanks> RankNamedGuides(const Subgraph& subgraph, const std::string& reference) {
  const Graph& graph = subgraph.graph();
  GuideRanks ranks;
  if (!reference.empty()) {
    for (const PathField field : {PathField::kName, PathField::kBaseName, PathField::kSample})
      WEFT_TRY(RankPaths(graph, field, reference, GuideRank::kRequested, ranks));
    if (ranks.empty()) {
      return Status::NotFound(fmt::format(
          "no path or sample is named \"{}\"; `weft paths` lists them", Excerpt(reference)));
    }
  }
  for (const ResolvedRegion& region : subgraph.regions()) {
    for (const PathWindow& window : region.paths) ranks.emplace(window.path, GuideRank::kRegion);
  }
  for (const std::string& sample : graph.info().reference_samples())
    WEFT_TRY(RankPaths(graph, PathField::kSample, sample, GuideRank::kReference, ranks));
  return ranks;
}

// The steps that guides take in the subgraph's tiles, as maximal runs in order. Adds the stable
// sequences that it meets to `ranks`.
Result<std::vector<std::pair<PathId, Range>>> FindGuideRuns(QueryContext& context,
                                                            const Subgraph& subgraph,
                                                            GuideRanks& ranks) {
  const Graph& graph = subgraph.graph();
  const bool has_stable = graph.info().stable_paths() > 0;
  std::vector<std::pair<PathId, Range>> pieces;
  if (ranks.empty() && !has_stable) return pieces;
  std::vector<TileId> tiles(subgraph.whole() ? graph.tile_count() : 0);
  std::iota(tiles.begin(), tiles.end(), 0);
  if (!subgraph.whole()) tiles = subgraph.segments()->Tiles();
  for (const TileId tile : tiles) {
    WEFT_TRY(context.Poll());
    WEFT_ASSIGN(const auto walks, graph.Walks(tile));
    for (const Piece& piece : walks->pieces.pieces()) {
      if (has_stable) {
        WEFT_ASSIGN(const auto path, ReadPath(graph, piece.path));
        if (path->kind() == v1::Path::KIND_STABLE_REFERENCE)
          ranks.emplace(piece.path, GuideRank::kReference);
      }
      if (ranks.contains(piece.path))
        pieces.emplace_back(piece.path, Range{piece.first_step, piece.end_step()});
    }
  }
  std::ranges::sort(pieces);
  std::vector<std::pair<PathId, Range>> runs;
  for (const auto& [path, steps] : pieces) {
    if (runs.empty() || runs.back().first != path || runs.back().second.end != steps.begin)
      runs.emplace_back(path, steps);
    runs.back().second.end = steps.end;
  }
  return runs;
}

}  // namespace

// The finalizer of SplitMix64.
uint64_t FingerprintOf(Node step) {
  uint64_t bits = (uint64_t{step / 2} + 1) * 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

Result<std::vector<BubblePasses>> FindPasses(QueryContext& context, const Subgraph& subgraph,
                                             const StrandGraph& graph, const Superbubbles& bubbles,
                                             const std::string& reference) {
  WEFT_ASSIGN(GuideRanks ranks, RankNamedGuides(subgraph, reference));
  PassTracker tracker(graph, bubbles);
  if (bubbles.all.empty()) return std::move(tracker).Finish();
  const auto follow = [&](const Stretch& stretch) {
    tracker.Follow(stretch);
    return context.Poll();
  };
  // Guides are followed apart, since they give coordinates even if they are no carriers.
  WEFT_ASSIGN(const auto guide_runs, FindGuideRuns(context, subgraph, ranks));
  for (const auto& [path, steps] : guide_runs) {
    tracker.BeginRun(path, ranks[path], /*carrier=*/false);
    WEFT_TRY(ForEachStretch(subgraph.graph(), path, steps, follow));
  }
  WEFT_TRY(subgraph.ForEachRun([&](const PathRun& run) {
    tracker.BeginRun(run.path, GuideRank::kOther, /*carrier=*/true);
    return subgraph.ForEachStretch(run, follow);
  }));
  return std::move(tracker).Finish();
}

}  // namespace weft::topology
