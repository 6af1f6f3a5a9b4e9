#include "storage/read/edge_reader.h"

#include "storage/model/attributes.h"
#include "storage/model/cigar.h"
#include "storage/model/edges.h"
#include "storage/read/records.h"

namespace weft {
namespace {

Status SetEnd(SegmentReader& segments, Handle handle, v1::OrientedSegment& end) {
  WEFT_ASSIGN(const std::string_view name, segments.Name(handle.segment()));
  SetOriented(name, handle.reverse(), end);
  return {};
}

// The tiles that own the links with an end on `segment`.
Result<std::vector<TileId>> TilesOwningLinksAt(const Graph& graph, SegmentId segment) {
  std::vector<TileId> tiles = {graph.TileOf(segment)};
  WEFT_ASSIGN(const auto links, graph.Links(tiles.front()));
  for (const Link& link : links->links()) {
    if (link.to.segment() == segment) tiles.push_back(graph.TileOf(link.from.segment()));
  }
  std::ranges::sort(tiles);
  tiles.erase(std::unique(tiles.begin(), tiles.end()), tiles.end());
  return tiles;
}

}  // namespace

Status ForEachLinkOfTile(const Graph& graph, TileId tile, Visitor<const LinkView&> visit) {
  if (graph.info().links() == 0) return {};
  WEFT_ASSIGN(const auto links, graph.Links(tile));
  for (size_t i = 0; i < links->links().size(); ++i) {
    const Link& link = links->links()[i];
    const LinkStyle& style = links->style(link);
    if (style.has_record || graph.TileOf(link.from.segment()) != tile) continue;
    WEFT_TRY(visit({link.from, link.to, style.overlap, links->tags(i)}));
  }
  return {};
}

Status LinkToEdge(SegmentReader& segments, const LinkView& link, v1::Edge& edge) {
  edge.Clear();
  WEFT_TRY(SetEnd(segments, link.from, *edge.mutable_first()));
  WEFT_ASSIGN(const uint64_t first_length, segments.Length(link.from.segment()));
  WEFT_TRY(SetEnd(segments, link.to, *edge.mutable_second()));
  WEFT_ASSIGN(const uint64_t second_length, segments.Length(link.to.segment()));
  const std::optional<Cigar> cigar = Cigar::Parse(link.overlap);
  if (cigar) edge.mutable_alignment()->mutable_cigar()->assign(link.overlap);
  SetDovetail(cigar ? cigar->ReferenceLength() : 0, first_length, cigar ? cigar->QueryLength() : 0,
              second_length, edge);
  ParseTagText(link.tags, *edge.mutable_attributes());
  return {};
}

Status ForEachEdgeAt(const Graph& graph, SegmentId segment, Visitor<const v1::Edge&> visit) {
  SegmentReader segments(graph);
  v1::Edge edge;
  WEFT_ASSIGN(const std::vector<TileId> tiles, TilesOwningLinksAt(graph, segment));
  for (const TileId tile : tiles) {
    WEFT_TRY(ForEachLinkOfTile(graph, tile, [&](const LinkView& link) {
      if (link.from.segment() != segment && link.to.segment() != segment) return Status();
      WEFT_TRY(LinkToEdge(segments, link, edge));
      return visit(edge);
    }));
  }
  WEFT_ASSIGN(const RecordNumbers numbers,
              FindBySegments(graph, SegmentRole::kEdge, {&segment, 1}));
  return ForEachRecord<v1::Edge>(graph, numbers,
                                 [&](uint64_t, const v1::Edge& record) { return visit(record); });
}

}  // namespace weft
