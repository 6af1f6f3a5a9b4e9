#include "server/query/select/subgraph.h"

#include <utility>
#include <vector>

#include "server/query/select/partial_graph.h"
#include "server/query/select/path_filter.h"
#include "server/query/select/whole_graph.h"

namespace weft {

Result<std::unique_ptr<Subgraph>> Subgraph::Select(QueryContext& context,
                                                   const v1::Selection& selection) {
  WEFT_ASSIGN(PathFilter paths,
              PathFilter::Of(context.graph(), selection.samples(), selection.paths()));
  if (selection.no_paths()) paths = PathFilter(std::vector<PathId>());
  if (!selection.regions().empty() || !selection.segments().empty() || !selection.group().empty())
    return MakePartialGraph(context, selection, paths);
  if (selection.steps() != 0 || selection.context() != 0) {
    return Status::InvalidInput(
        "--steps and --context widen a selection; give --region, --bed, --segments or --group");
  }
  return MakeWholeGraph(context, std::move(paths));
}

Status Subgraph::ForEachEdge(Visitor<const v1::Edge&> visit) const {
  SegmentReader reader(graph());
  v1::Edge edge;
  WEFT_TRY(ForEachLink([&](const LinkView& link) -> Status {
    WEFT_TRY(LinkToEdge(reader, link, edge));
    return visit(edge);
  }));
  return ForEachEdgeRecord(visit);
}

Status Subgraph::ForEachStretch(const PathRun& run, Visitor<const Stretch&> visit) const {
  if (run.stretches.empty()) return weft::ForEachStretch(graph(), run.path, run.steps, visit);
  for (const Stretch& stretch : run.stretches) WEFT_TRY(visit(stretch));
  return {};
}

Status Subgraph::ForEachStep(const PathRun& run, Visitor<const Step&> visit) const {
  return ForEachStretch(run,
                        [&](const Stretch& stretch) { return weft::ForEachStep(stretch, visit); });
}

}  // namespace weft
