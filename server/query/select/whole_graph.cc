#include "server/query/select/whole_graph.h"

#include <utility>

#include "storage/model/path_names.h"
#include "storage/read/records.h"

namespace weft {
namespace {

class WholeGraph final : public Subgraph {
 public:
  WholeGraph(QueryContext& context, PathFilter paths)
      : context_(context), paths_(std::move(paths)) {}

  const Graph& graph() const override { return context_.graph(); }
  bool whole() const override { return true; }
  std::span<const ResolvedRegion> regions() const override { return {}; }
  const SegmentSet* segments() const override { return nullptr; }

  Status ForEachSegment(Visitor<SegmentId> visit) const override {
    for (SegmentId id = 0; id < graph().segment_count(); ++id) {
      if (graph().IndexInTile(id) == 0) WEFT_TRY(context_.Poll());
      WEFT_TRY(visit(id));
    }
    return {};
  }

  Status ForEachLink(Visitor<const LinkView&> visit) const override {
    if (graph().info().links() == 0) return {};
    for (TileId tile = 0; tile < graph().tile_count(); ++tile) {
      WEFT_TRY(context_.Poll());
      WEFT_TRY(ForEachLinkOfTile(graph(), tile, visit));
    }
    return {};
  }

  Status ForEachEdgeRecord(Visitor<const v1::Edge&> visit) const override { return All(visit); }
  Status ForEachGap(Visitor<const v1::Gap&> visit) const override { return All(visit); }
  Status ForEachConstraint(Visitor<const v1::Constraint&> visit) const override {
    return All(visit);
  }
  Status ForEachRelation(Visitor<const v1::Relation&> visit) const override { return All(visit); }
  Status ForEachPlacement(Visitor<const v1::Placement&> visit) const override { return All(visit); }
  Status ForEachFeature(Visitor<const v1::Feature&> visit) const override { return All(visit); }
  Status ForEachMap(Visitor<const v1::Map&> visit) const override { return All(visit); }
  Status ForEachGroup(Visitor<const v1::Group&> visit) const override { return All(visit); }
  Status ForEachNote(Visitor<const v1::Note&> visit) const override { return All(visit); }

  Status ForEachRun(Visitor<const PathRun&> visit) const override {
    return paths_.ForEachPath(graph(), [&](PathId id, const v1::Path& path) -> Status {
      WEFT_TRY(context_.Poll());
      if (IsStable(path)) return {};
      return visit({id, path, {0, path.step_count()}, {0, path.length()}, {}});
    });
  }

 private:
  template <typename Record>
  Status All(Visitor<const Record&> visit) const {
    return ForEachRecord<Record>(graph(), [&](uint64_t, const Record& record) -> Status {
      WEFT_TRY(context_.Poll());
      return visit(record);
    });
  }

  QueryContext& context_;
  PathFilter paths_;
};

}  // namespace

std::unique_ptr<Subgraph> MakeWholeGraph(QueryContext& context, PathFilter paths) {
  return std::make_unique<WholeGraph>(context, std::move(paths));
}

}  // namespace weft
