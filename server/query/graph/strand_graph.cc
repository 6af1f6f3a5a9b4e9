#include "server/query/graph/strand_graph.h"

#include "server/query/graph/walking.h"

namespace weft::topology {

Result<StrandGraph> StrandGraph::Load(QueryContext& context, const Subgraph& subgraph) {
  StrandGraph graph(subgraph);
  graph.lengths_.resize(graph.size() / 2);
  graph.starts_.reserve(uint64_t{graph.size()} + 1);
  SegmentReader reader(subgraph.graph());
  std::vector<Arc> arcs;
  for (Node node = 0; node < graph.size(); ++node) {
    WEFT_TRY(context.Poll());
    const Handle handle = graph.HandleOf(node);
    WEFT_ASSIGN(const uint64_t length, reader.Length(handle.segment()));
    graph.lengths_[node / 2] = static_cast<int64_t>(length);
    WEFT_TRY(ReadWalkableArcs(reader, handle, arcs));
    for (const Arc& arc : arcs) {
      graph.targets_.push_back(graph.NodeOf(arc.to));
      if (arc.distance == 0) continue;
      graph.distances_.resize(graph.targets_.size());
      graph.distances_.back() = arc.distance;
    }
    graph.starts_.push_back(graph.targets_.size());
  }
  return graph;
}

}  // namespace weft::topology
