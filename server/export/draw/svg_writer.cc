#include "server/export/draw/svg_writer.h"

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "server/export/draw/pictures.h"
#include "server/query/layout/nested.h"
#include "storage/read/segment_reader.h"

namespace weft::draw {
namespace {

// The regions that lie on segments with a layout.
Result<std::vector<SegmentWindow>> RequestedLayouts(const Subgraph& subgraph) {
  std::vector<SegmentWindow> windows;
  for (const ResolvedRegion& region : subgraph.regions()) {
    if (!region.segment) continue;
    WEFT_ASSIGN(const bool has_layout, HasLayout(subgraph.graph(), region.segment->segment));
    if (has_layout) windows.push_back(*region.segment);
  }
  return windows;
}

// The subgraph's layouts that lie in no other, longest first. None if several of them are joined
// by edges or gaps, since the graph that they make then says more.
Result<std::vector<SegmentWindow>> OutermostLayouts(QueryContext& context,
                                                    const Subgraph& subgraph) {
  const Graph& graph = subgraph.graph();
  SegmentSet hosts(graph);
  SegmentSet placed(graph);
  WEFT_TRY(subgraph.ForEachPlacement([&](const v1::Placement& placement) {
    WEFT_ASSIGN(const SegmentId host, graph.RequireSegment(placement.segment()));
    hosts.Insert(host);
    if (placement.external() || placement.read().empty()) return context.Poll();
    WEFT_ASSIGN(const std::optional<SegmentId> read, graph.FindSegment(placement.read()));
    if (read) placed.Insert(*read);
    return context.Poll();
  }));
  SegmentReader reader(graph);
  std::vector<SegmentWindow> windows;
  bool joined = false;
  for (const SegmentId host : hosts.Ids()) {
    if (placed.Contains(host)) continue;
    WEFT_ASSIGN(const uint64_t length, reader.Length(host));
    windows.push_back({host, {0, length > 0 ? length : kMaxCoordinate}});
    for (const bool reverse : {false, true}) {
      WEFT_ASSIGN(const std::span<const Arc> arcs, reader.Arcs({host, reverse}));
      joined = joined || std::ranges::any_of(arcs, [&](const Arc& arc) {
                 return arc.kind != ArcKind::kOther && subgraph.Contains(arc.to.segment());
               });
    }
  }
  if (joined && windows.size() > 1) windows.clear();
  std::ranges::stable_sort(windows, std::ranges::greater(), &SegmentWindow::range);
  return windows;
}

}  // namespace
}  // namespace weft::draw

namespace weft {

Status WriteSvg(const ExportJob& job) {
  WEFT_ASSIGN(std::vector<SegmentWindow> layouts, draw::RequestedLayouts(job.subgraph));
  if (!layouts.empty()) return draw::DrawPileups(job, layouts);
  WEFT_ASSIGN(std::vector<DistinctWalk> walks, FindDistinctWalks(job.subgraph));
  if (!walks.empty()) return draw::DrawPangenome(job, std::move(walks));
  WEFT_ASSIGN(layouts, draw::OutermostLayouts(job.context, job.subgraph));
  return layouts.empty() ? draw::DrawPlainGraph(job) : draw::DrawPileups(job, layouts);
}

}  // namespace weft
