// Edges as records, whichever way they are stored.
#pragma once

#include <string_view>

#include "storage/model/visitor.h"
#include "storage/read/graph.h"
#include "storage/read/segment_reader.h"

namespace weft {

// An edge that is stored only in its tile, as GraphSink::AddLink was given it.
struct LinkView {
  Handle from;
  Handle to;
  std::string_view overlap;
  std::string_view tags;
};

// The links that belong to `tile`. Each link of a graph belongs to one tile.
Status ForEachLinkOfTile(const Graph& graph, TileId tile, Visitor<const LinkView&> visit);

// Replaces `edge` with the dovetail that `link` stands for.
Status LinkToEdge(SegmentReader& segments, const LinkView& link, v1::Edge& edge);

// Every edge with an end on `segment`, once: links, then records.
Status ForEachEdgeAt(const Graph& graph, SegmentId segment, Visitor<const v1::Edge&> visit);

}  // namespace weft
