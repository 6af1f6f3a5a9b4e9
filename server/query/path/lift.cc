#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "server/query/path/lift_chains.h"
#include "server/query/path/loci.h"
#include "server/query/path/queries.h"
#include "server/query/select/named_sequence.h"
#include "server/query/select/near_names.h"
#include "server/query/select/region.h"
#include "storage/model/text.h"
#include "storage/read/paths.h"
#include "storage/read/segment_reader.h"

namespace weft::paths {
namespace {

constexpr uint64_t kDefaultMaxGap = 1000;

Status UnknownTarget(const Graph& graph, std::string_view name) {
  std::vector<std::string> names;
  for (const PathField field : {PathField::kSample, PathField::kBaseName}) {
    WEFT_ASSIGN(const auto near, NamesNear(graph, NameSpace::OfPaths(field), name));
    names.insert(names.end(), near.begin(), near.end());
  }
  return UnknownName("sample or path", name, std::move(names));
}

Result<LiftTargets> FindTargets(QueryContext& context, const NameList& names) {
  LiftTargets targets;
  if (names.empty()) return targets;
  std::vector<PathId> ids;
  for (const std::string& name : names) {
    WEFT_ASSIGN(const std::vector<PathId> of_sample, FindSamplePaths(context.graph(), name));
    ids.insert(ids.end(), of_sample.begin(), of_sample.end());
    if (!of_sample.empty()) continue;
    WEFT_ASSIGN(const std::optional<NamedSequence> sequence, FindSequence(context, name));
    if (!sequence) return UnknownTarget(context.graph(), name);
    if (sequence->segment) targets.segments.push_back(*sequence->segment);
    for (const NamedSequence::Fragment& fragment : sequence->fragments)
      ids.push_back(fragment.path);
  }
  targets.paths = PathFilter(std::move(ids));
  std::ranges::sort(targets.segments);
  return targets;
}

class Lifter {
 public:
  Lifter(QueryContext& context, const v1::LiftRequest& request, LiftTargets targets,
         Visitor<const v1::LiftRow&> emit)
      : context_(context),
        graph_(context.graph()),
        targets_(std::move(targets)),
        max_gap_(request.has_max_gap() ? request.max_gap() : kDefaultMaxGap),
        emit_(emit),
        segments_(graph_) {}

  Status Lift(uint64_t input, const v1::Region& asked, const ResolvedRegion& region) {
    chains_.clear();
    if (region.segment) WEFT_TRY(AddChains(region.name, *region.segment));
    for (const PathWindow& window : region.paths) WEFT_TRY(AddChains(window));
    row_.set_input(input);
    row_.set_label(asked.label());
    WEFT_TRY(EmitChains(region, asked.reverse()));
    return EmitUnlifted(region, asked.reverse());
  }

 private:
  Status AddChains(const std::string& name, const SegmentWindow& window) {
    WEFT_ASSIGN(const uint64_t length, segments_.Length(window.segment));
    if (window.range.end > length)
      return Status::Unsupported(fmt::format("segment \"{}\" has no known length", Excerpt(name)));
    return AddChains({{Handle(window.segment, false), {0, length}}}, window.range);
  }

  Status AddChains(const PathWindow& window) {
    const uint64_t start = window.record->start();
    std::vector<PlacedStep> steps;
    WEFT_TRY(ForEachStepOver(graph_, window.path, window.offsets, [&](const PlacedStep& step) {
      steps.push_back({step.handle, Shifted(step.offsets, start)});
      return context_.limits().selection_steps.Check(steps.size());
    }));
    return AddChains(std::move(steps), Shifted(window.offsets, start));
  }

  // Both are in the source's true coordinates.
  Status AddChains(std::vector<PlacedStep> steps, Range window) {
    WEFT_ASSIGN(std::vector<Block> blocks,
                FindBlocks(context_, std::move(steps), window, targets_));
    WEFT_ASSIGN(blocks, ChainBlocks(context_, std::move(blocks), max_gap_));
    chains_.insert(chains_.end(), blocks.begin(), blocks.end());
    return {};
  }

  // Notes in `lifted_` the parts of the source that it reports.
  Status EmitChains(const ResolvedRegion& region, bool reverse) {
    std::ranges::sort(chains_, {}, [](const Block& chain) {
      return std::tuple(chain.target, chain.TargetOffsets(), chain.source, chain.reverse);
    });
    lifted_.clear();
    for (const Block& chain : chains_) {
      v1::Locus& target = *row_.mutable_target();
      WEFT_TRY(DescribeTarget(chain, chain.reverse != reverse, target));
      if (targets_.paths.all() && !region.segment && target.name() == region.name) continue;
      SetLocus(region.name, chain.source, reverse, *row_.mutable_source());
      row_.set_matched(chain.matched);
      WEFT_TRY(emit_(row_));
      lifted_.push_back(chain.source);
    }
    return {};
  }

  Status DescribeTarget(const Block& chain, bool reverse, v1::Locus& locus) {
    if (chain.target.is_segment) {
      WEFT_ASSIGN(const std::string_view name, segments_.Name(chain.target.id));
      SetLocus(std::string(name), chain.TargetOffsets(), reverse, locus);
      return {};
    }
    WEFT_ASSIGN(const auto path, ReadPath(graph_, chain.target.id));
    SetLocus(*path, chain.TargetOffsets(), reverse, locus);
    return {};
  }

  Status EmitUnlifted(const ResolvedRegion& region, bool reverse) {
    const auto emit_part = [&](Range part) {
      row_.clear_target();
      row_.clear_matched();
      SetLocus(region.name, part, reverse, *row_.mutable_source());
      return emit_(row_);
    };
    if (lifted_.empty()) return emit_part(region.range);
    std::ranges::sort(lifted_);
    uint64_t covered = region.range.begin;
    for (const Range part : lifted_) {
      if (covered < part.begin) WEFT_TRY(emit_part({covered, part.begin}));
      covered = std::max(covered, part.end);
    }
    return covered < region.range.end ? emit_part({covered, region.range.end}) : Status();
  }

  QueryContext& context_;
  const Graph& graph_;
  LiftTargets targets_;
  uint64_t max_gap_;
  Visitor<const v1::LiftRow&> emit_;
  SegmentReader segments_;
  std::vector<Block> chains_;
  std::vector<Range> lifted_;
  v1::LiftRow row_;
};

// In a batch, a region beside its sequence's fragments merely does not lift. If all are, the
// request is a mistake, and this gives the error of the first.
Status CheckAnyTouches(RegionResolver& resolver, const v1::LiftRequest& request) {
  for (const v1::Region& asked : request.regions()) {
    WEFT_ASSIGN(const ResolvedRegion region, resolver.ResolveEvenIfEmpty(asked));
    if (region.segment || !region.paths.empty()) return {};
  }
  return resolver.Resolve(request.regions(0)).status();
}

}  // namespace
}  // namespace weft::paths

namespace weft {

Status QueryLift(QueryContext& context, const v1::LiftRequest& request,
                 Visitor<const v1::LiftRow&> emit) {
  if (request.regions().empty()) return Status::InvalidInput("give at least one region");
  WEFT_ASSIGN(paths::LiftTargets targets, paths::FindTargets(context, request.to()));
  RegionResolver resolver(context);
  WEFT_TRY(paths::CheckAnyTouches(resolver, request));
  if (context.graph().path_count() == 0) {
    context.Warn("no-paths",
                 "the graph has no paths to lift along; `weft layout` shows where reads lie");
  }
  paths::Lifter lifter(context, request, std::move(targets), emit);
  uint64_t input = 0;
  for (const v1::Region& asked : request.regions()) {
    WEFT_ASSIGN(const ResolvedRegion region, resolver.ResolveEvenIfEmpty(asked));
    WEFT_TRY(lifter.Lift(input++, asked, region));
  }
  return {};
}

}  // namespace weft
