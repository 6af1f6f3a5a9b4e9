#include "server/query/select/seeds.h"

#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "server/query/select/near_names.h"
#include "storage/model/text.h"
#include "storage/read/paths.h"
#include "storage/read/records.h"
#include "storage/read/segment_reader.h"

namespace weft {
namespace {

Status InsertSteps(StepBudget& budget, PathId path, Range steps, SegmentSet& seeds) {
  if (steps.size() == 0) return {};
  return ForEachStretch(budget.graph(), path, steps, [&](const Stretch& stretch) {
    const TileId tile = budget.graph().TileOf(stretch.tile->segments->first_id());
    const std::span<uint8_t> mask = seeds.MutableMask(tile);
    for (const LocalHandle step : stretch.steps) mask[step / 2] = 1;
    return budget.Charge(stretch.steps.size());
  });
}

// A placeholder is worth selecting only for what lies on it.
Status CheckSelectable(const Graph& graph, SegmentId id, std::string_view name) {
  if (graph.info().placeholders() == 0) return {};
  WEFT_ASSIGN(const bool placeholder, SegmentReader(graph).Has(id, kPlaceholder));
  if (!placeholder) return {};
  for (const SegmentRole role : {SegmentRole::kHost, SegmentRole::kFeature}) {
    WEFT_ASSIGN(const RecordNumbers records, FindBySegments(graph, role, {&id, 1}));
    if (!records.empty()) return {};
  }
  return Status::NotFound(fmt::format(
      "segment \"{}\" is named by other records but never defined; select one of its neighbours",
      Excerpt(name)));
}

// Expands a group one level of nesting at a time, and each inner group once.
class GroupClosure {
 public:
  explicit GroupClosure(StepBudget& budget)
      : budget_(budget), graph_(budget.graph()), segments_(graph_), seeds_(graph_) {}

  Result<SegmentSet> Of(std::string_view name) && {
    WEFT_ASSIGN(const RecordNumbers groups, FindByName(graph_, v1::RECORD_KIND_GROUP, name));
    if (groups.empty()) {
      WEFT_ASSIGN(const bool is_path, AddPath(name));
      if (!is_path) return UnknownName(graph_, NameSpace::Of(v1::RECORD_KIND_GROUP), "group", name);
    }
    Enqueue(name);
    for (uint64_t depth = 1; !next_level_.empty(); ++depth) {
      WEFT_TRY(budget_.context().limits().nesting_depth.Check(depth));
      for (const std::string& inner : std::exchange(next_level_, {})) {
        WEFT_TRY(ForEachNamed<v1::Group>(inner, [&](const v1::Group& g) { return AddGroup(g); }));
      }
    }
    return std::move(seeds_);
  }

 private:
  void Enqueue(std::string_view group) {
    if (seen_.emplace(std::string(group)).second) next_level_.emplace_back(group);
  }

  template <typename Record>
  Status ForEachNamed(std::string_view name, Visitor<const Record&> visit) {
    WEFT_ASSIGN(const RecordNumbers numbers, FindByName(graph_, kKindOf<Record>, name));
    return ForEachRecord<Record>(graph_, numbers,
                                 [&](uint64_t, const Record& record) { return visit(record); });
  }

  Status AddGroup(const v1::Group& group) {
    if (group.has_path()) {
      WEFT_ASSIGN(const bool found, AddPath(group.name()));
      if (found) return {};
    }
    for (const v1::Group::Member& member : group.members()) {
      members_ += 1 + std::min(member.following(), kMaxSegments);
      WEFT_TRY(budget_.context().limits().expansion.Check(members_));
      WEFT_TRY(budget_.context().Poll());
      WEFT_TRY(AddMember(member));
    }
    return {};
  }

  Status AddMember(const v1::Group::Member& member) {
    const std::string& name = member.name();
    const auto add_ends = [&](const auto& record) {
      return AddBoth(record.first().name(), record.second().name());
    };
    switch (member.kind()) {
      case v1::RECORD_KIND_SEGMENT:
        return AddSegments(name, member.following());
      case v1::RECORD_KIND_EDGE:
        return ForEachNamed<v1::Edge>(name, add_ends);
      case v1::RECORD_KIND_GAP:
        return ForEachNamed<v1::Gap>(name, add_ends);
      case v1::RECORD_KIND_CONSTRAINT:
        return ForEachNamed<v1::Constraint>(
            name, [&](const v1::Constraint& pair) { return AddBoth(pair.first(), pair.second()); });
      case v1::RECORD_KIND_FEATURE:
        return ForEachNamed<v1::Feature>(
            name, [&](const v1::Feature& feature) { return AddSegments(feature.segment(), 0); });
      case v1::RECORD_KIND_PATH:
        return AddPath(name).status();
      case v1::RECORD_KIND_GROUP:
        Enqueue(name);
        return {};
      default:
        return {};
    }
  }

  Status AddBoth(std::string_view first, std::string_view second) {
    WEFT_TRY(AddSegments(first, 0));
    return AddSegments(second, 0);
  }

  Status AddSegments(std::string_view name, uint64_t following) {
    WEFT_ASSIGN(const std::optional<SegmentId> first, graph_.FindSegment(name));
    if (!first) return {};
    for (SegmentId id = *first; id < graph_.segment_count() && id - *first <= following; ++id) {
      WEFT_ASSIGN(const bool placeholder, segments_.Has(id, kPlaceholder));
      if (!placeholder) seeds_.Insert(id);
    }
    return {};
  }

  // False if there is no such path.
  Result<bool> AddPath(std::string_view name) {
    WEFT_ASSIGN(const std::vector<PathId> paths, FindPaths(graph_, PathField::kName, name));
    for (const PathId path : paths) {
      WEFT_ASSIGN(const auto record, ReadPath(graph_, path));
      WEFT_TRY(InsertSteps(budget_, path, {0, record->step_count()}, seeds_));
    }
    return !paths.empty();
  }

  StepBudget& budget_;
  const Graph& graph_;
  SegmentReader segments_;
  SegmentSet seeds_;
  absl::flat_hash_set<std::string> seen_;
  std::vector<std::string> next_level_;
  uint64_t members_ = 0;
};

}  // namespace

Result<SegmentSet> SeedsOfRegion(StepBudget& budget, const ResolvedRegion& region) {
  const Graph& graph = budget.graph();
  SegmentSet seeds(graph);
  if (region.segment) {
    // Proving that anything lies on a placeholder would cost more than a small range does.
    if (region.whole || graph.info().counts().placements() == 0)
      WEFT_TRY(CheckSelectable(graph, region.segment->segment, region.name));
    seeds.Insert(region.segment->segment);
  }
  for (const PathWindow& window : region.paths) {
    Range steps{0, window.record->step_count()};
    if (!region.whole) {
      WEFT_ASSIGN(steps, StepsOverlapping(graph, window.path, window.offsets));
    }
    WEFT_TRY(InsertSteps(budget, window.path, steps, seeds));
  }
  if (!seeds.Tiles().empty()) return seeds;
  return Status::OutOfRange(
      fmt::format("bases {}-{} of \"{}\" lie in a gap between segments; widen the region",
                  region.range.begin + 1, region.range.end, Excerpt(region.name)));
}

Result<SegmentSet> SeedsOfNames(QueryContext& context, const NameList& names) {
  SegmentSet seeds(context.graph());
  for (const std::string& name : names) {
    WEFT_TRY(context.Poll());
    WEFT_ASSIGN(const SegmentId id, context.graph().RequireSegment(name));
    WEFT_TRY(CheckSelectable(context.graph(), id, name));
    seeds.Insert(id);
  }
  return seeds;
}

Result<SegmentSet> SeedsOfGroup(StepBudget& budget, std::string_view name) {
  WEFT_ASSIGN(SegmentSet seeds, GroupClosure(budget).Of(name));
  if (!seeds.Tiles().empty()) return seeds;
  return Status::OutOfRange(fmt::format("group \"{}\" holds no segment", Excerpt(name)));
}

}  // namespace weft
