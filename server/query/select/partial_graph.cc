#include "server/query/select/partial_graph.h"

#include <algorithm>
#include <set>
#include <string>
#include <utility>

#include "server/query/select/cut_groups.h"
#include "server/query/select/path_runs.h"
#include "server/query/select/selection.h"
#include "storage/read/records.h"

namespace weft {
namespace {

class PartialGraph final : public Subgraph {
 public:
  PartialGraph(QueryContext& context, SelectedSegments selected, PathRuns runs)
      : context_(context), selected_(std::move(selected)), runs_(std::move(runs)) {}

  // Finds the placements, and adds the reads that they place, one level of nesting at a time.
  Status AddLayouts() {
    if (graph().info().counts().placements() == 0) return {};
    std::vector<SegmentId> hosts = selected_.segments.Ids();
    for (uint64_t depth = 1; !hosts.empty(); ++depth) {
      WEFT_ASSIGN(const RecordNumbers level, FindOn(SegmentRole::kHost, hosts));
      if (level.empty()) break;
      WEFT_TRY(context_.limits().nesting_depth.Check(depth));
      placements_.insert(placements_.end(), level.begin(), level.end());
      WEFT_TRY(context_.limits().expansion.Check(placements_.size()));
      WEFT_ASSIGN(hosts, AddReads(level));
    }
    SortNumbers(placements_);
    return {};
  }

  const Graph& graph() const override { return context_.graph(); }
  bool whole() const override { return false; }
  std::span<const ResolvedRegion> regions() const override { return selected_.regions; }
  const SegmentSet* segments() const override { return &selected_.segments; }

  Status ForEachSegment(Visitor<SegmentId> visit) const override {
    for (const TileId tile : segments()->Tiles()) {
      WEFT_TRY(context_.Poll());
      const std::span<const uint8_t> mask = segments()->Mask(tile);
      for (uint32_t index = 0; index < mask.size(); ++index) {
        if (mask[index] != 0) WEFT_TRY(visit(graph().FirstOf(tile) + index));
      }
    }
    return {};
  }

  Status ForEachLink(Visitor<const LinkView&> visit) const override {
    if (graph().info().links() == 0) return {};
    for (const TileId tile : segments()->Tiles()) {
      WEFT_TRY(context_.Poll());
      const std::span<const uint8_t> mask = segments()->Mask(tile);
      const SegmentId first = graph().FirstOf(tile);
      const auto selected = [&](Handle end) {
        const uint32_t index = end.segment() - first;
        return index < mask.size() ? mask[index] != 0 : segments()->Contains(end.segment());
      };
      WEFT_TRY(ForEachLinkOfTile(graph(), tile, [&](const LinkView& link) {
        return selected(link.from) && selected(link.to) ? visit(link) : Status();
      }));
    }
    return {};
  }

  Status ForEachEdgeRecord(Visitor<const v1::Edge&> visit) const override {
    return ForEachJoining(SegmentRole::kEdge, visit);
  }
  Status ForEachGap(Visitor<const v1::Gap&> visit) const override {
    return ForEachJoining(SegmentRole::kGap, visit);
  }
  Status ForEachConstraint(Visitor<const v1::Constraint&> visit) const override {
    return ForEachJoining(SegmentRole::kConstraint, visit);
  }

  Status ForEachRelation(Visitor<const v1::Relation&> visit) const override {
    if (graph().info().counts().relations() == 0) return {};
    std::set<std::string> names;
    WEFT_TRY(ForEachConstraint([&](const v1::Constraint& constraint) {
      if (!constraint.relation().empty()) names.insert(constraint.relation());
      return Status();
    }));
    return ForEachNamed(names, visit);
  }

  Status ForEachPlacement(Visitor<const v1::Placement&> visit) const override {
    return ForEachListed(placements_, visit);
  }

  Status ForEachFeature(Visitor<const v1::Feature&> visit) const override {
    if (graph().info().counts().features() == 0) return {};
    WEFT_ASSIGN(const RecordNumbers numbers, FindOn(SegmentRole::kFeature, segments()->Ids()));
    return ForEachListed(numbers, visit);
  }

  Status ForEachMap(Visitor<const v1::Map&> visit) const override {
    if (graph().info().counts().maps() == 0) return {};
    std::set<std::string> names;
    WEFT_TRY(ForEachPlacement([&](const v1::Placement& placement) {
      if (placement.restriction_map()) names.insert(placement.read());
      return Status();
    }));
    return ForEachNamed(names, visit);
  }

  Status ForEachGroup(Visitor<const v1::Group&> visit) const override {
    return ForEachCutGroup(context_, *this, visit);
  }

  Status ForEachNote(Visitor<const v1::Note&> visit) const override {
    return ForEachRecord<v1::Note>(graph(), [&](uint64_t, const v1::Note& note) {
      const bool kept =
          note.kind() == v1::Note::KIND_HEADER || note.kind() == v1::Note::KIND_PROVENANCE;
      return kept ? visit(note) : context_.Poll();
    });
  }

  Status ForEachRun(Visitor<const PathRun&> visit) const override {
    return runs_.ForEach(context_, visit);
  }

 private:
  static void SortNumbers(RecordNumbers& numbers) {
    std::ranges::sort(numbers);
    numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  }
  static std::string_view NameOfEnd(const std::string& end) { return end; }
  static std::string_view NameOfEnd(const v1::OrientedSegment& end) { return end.name(); }

  // The placements or features on `hosts`, which ascend, or on their windows if they have any.
  Result<RecordNumbers> FindOn(SegmentRole role, std::span<const SegmentId> hosts) const {
    RecordNumbers numbers;
    std::vector<SegmentId> whole_hosts;
    for (const SegmentId host : hosts) {
      const auto windows = selected_.windows.find(host);
      if (windows == selected_.windows.end()) {
        whole_hosts.push_back(host);
        continue;
      }
      for (const Range range : windows->second) {
        WEFT_ASSIGN(const RecordNumbers found, FindOverlapping(graph(), role, host, range));
        numbers.insert(numbers.end(), found.begin(), found.end());
      }
    }
    WEFT_ASSIGN(const RecordNumbers found, FindBySegments(graph(), role, whole_hosts));
    numbers.insert(numbers.end(), found.begin(), found.end());
    SortNumbers(numbers);
    return numbers;
  }

  // Selects the reads of `placements`, and gives those that are new, ascending.
  Result<std::vector<SegmentId>> AddReads(const RecordNumbers& placements) {
    std::vector<SegmentId> added;
    SegmentReader reader(graph());
    WEFT_TRY(ForEachListed<v1::Placement>(placements, [&](const v1::Placement& placed) -> Status {
      if (placed.external() || placed.read().empty()) return {};
      WEFT_ASSIGN(const std::optional<SegmentId> read, graph().FindSegment(placed.read()));
      if (!read) return {};
      WEFT_ASSIGN(const bool placeholder, reader.Has(*read, kPlaceholder));
      if (!placeholder && selected_.segments.Insert(*read)) added.push_back(*read);
      return {};
    }));
    std::ranges::sort(added);
    return added;
  }

  template <typename Record>
  Status ForEachListed(const RecordNumbers& numbers, Visitor<const Record&> visit) const {
    if (numbers.empty()) return {};
    return ForEachRecord<Record>(graph(), numbers, [&](uint64_t, const Record& record) -> Status {
      WEFT_TRY(context_.Poll());
      return visit(record);
    });
  }

  template <typename Record>
  Status ForEachNamed(const std::set<std::string>& names, Visitor<const Record&> visit) const {
    RecordNumbers numbers;
    for (const std::string& name : names) {
      WEFT_ASSIGN(const RecordNumbers found, FindByName(graph(), kKindOf<Record>, name));
      numbers.insert(numbers.end(), found.begin(), found.end());
    }
    SortNumbers(numbers);
    return ForEachListed(numbers, visit);
  }

  // The records with both ends selected.
  template <typename Record>
  Status ForEachJoining(SegmentRole role, Visitor<const Record&> visit) const {
    if (RecordCount(graph(), kKindOf<Record>) == 0) return {};
    WEFT_ASSIGN(const RecordNumbers numbers,
                FindBySegments(graph(), role, segments()->Ids(), Ends::kFirst));
    return ForEachListed<Record>(numbers, [&](const Record& record) -> Status {
      for (const auto* end : {&record.first(), &record.second()}) {
        WEFT_ASSIGN(const std::optional<SegmentId> id, graph().FindSegment(NameOfEnd(*end)));
        if (!id || !segments()->Contains(*id)) return {};
      }
      return visit(record);
    });
  }

  QueryContext& context_;
  SelectedSegments selected_;
  PathRuns runs_;
  RecordNumbers placements_;
};

}  // namespace

Result<std::unique_ptr<Subgraph>> MakePartialGraph(QueryContext& context,
                                                   const v1::Selection& selection,
                                                   const PathFilter& paths) {
  StepBudget budget(context);
  WEFT_ASSIGN(SelectedSegments selected, SelectSegments(budget, selection));
  // Before the reads join, since they make no runs.
  WEFT_ASSIGN(PathRuns runs, PathRuns::Find(budget, selected.segments, paths));
  auto subgraph = std::make_unique<PartialGraph>(context, std::move(selected), std::move(runs));
  WEFT_TRY(subgraph->AddLayouts());
  return subgraph;
}

}  // namespace weft
