#include "server/query/graph/walking.h"

#include "storage/model/edges.h"

namespace weft::topology {

std::vector<Handle> SegmentChoice::Handles() const {
  if (reverse) return {Handle(segment, *reverse)};
  return {Handle(segment, false), Handle(segment, true)};
}

Result<SegmentChoice> ChooseSegment(const Graph& graph, std::string_view text) {
  WEFT_ASSIGN(const std::optional<SegmentId> whole, graph.FindSegment(text));
  if (whole) return SegmentChoice{*whole};
  SegmentChoice choice;
  if (text.starts_with('>') || text.starts_with('<')) {
    choice.reverse = text.front() == '<';
    text.remove_prefix(1);
  } else if (text.ends_with('+') || text.ends_with('-')) {
    choice.reverse = text.back() == '-';
    text.remove_suffix(1);
  }
  WEFT_ASSIGN(choice.segment, graph.RequireSegment(text));
  return choice;
}

Status Describe(SegmentReader& reader, Handle handle, v1::OrientedSegment& oriented) {
  WEFT_ASSIGN(const std::string_view name, reader.Name(handle.segment()));
  SetOriented(name, handle.reverse(), oriented);
  return {};
}

Status ReadWalkableArcs(SegmentReader& reader, Handle from, std::vector<Arc>& arcs) {
  arcs.clear();
  WEFT_ASSIGN(const std::span<const Arc> all, reader.Arcs(from));
  for (const Arc& arc : all) {
    if (arc.kind != ArcKind::kOther && (arcs.empty() || arcs.back().to != arc.to))
      arcs.push_back(arc);
  }
  return {};
}

}  // namespace weft::topology
