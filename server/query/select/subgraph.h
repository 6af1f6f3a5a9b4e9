// A whole graph or a selection of it: what every writer, and every query on a selection, reads.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "server/query/context.h"
#include "server/query/select/region.h"
#include "server/query/select/segment_set.h"
#include "storage/model/visitor.h"
#include "storage/read/edge_reader.h"
#include "storage/read/paths.h"
#include "weft/v1/common.pb.h"

namespace weft {

// A maximal run of a path's selected steps.
struct PathRun {
  PathId path = 0;
  const v1::Path& record;
  Range steps;    // Their numbers.
  Range offsets;  // From the path's first base. Add record.start() for true coordinates.
  // The steps, if they are in memory already. Read them through Subgraph::ForEachStretch.
  std::span<const Stretch> stretches;

  bool whole() const { return steps.size() == record.step_count(); }
};

// Records come in a fixed order: segments and links by id, the rest in source order. Each loop may
// be run any number of times, and inside another. Not thread-safe.
class Subgraph {
 public:
  // Applies the rules of docs/regions.md. `context` must outlive the result.
  static Result<std::unique_ptr<Subgraph>> Select(QueryContext& context,
                                                  const v1::Selection& selection);
  virtual ~Subgraph() = default;

  virtual const Graph& graph() const = 0;
  // Every segment is there, though paths may be filtered.
  virtual bool whole() const = 0;
  // The regions that were asked for, in order.
  virtual std::span<const ResolvedRegion> regions() const = 0;

  // The selected segments and the reads placed on them; null for the whole graph. A selection
  // holds a placeholder only if it was asked for by name, as the host of placements.
  virtual const SegmentSet* segments() const = 0;
  bool Contains(SegmentId id) const { return whole() || segments()->Contains(id); }
  // Includes placeholders.
  virtual Status ForEachSegment(Visitor<SegmentId> visit) const = 0;

  // Those with both ends in the subgraph. ForEachEdge is the links, then the edge records.
  Status ForEachEdge(Visitor<const v1::Edge&> visit) const;
  virtual Status ForEachLink(Visitor<const LinkView&> visit) const = 0;
  virtual Status ForEachEdgeRecord(Visitor<const v1::Edge&> visit) const = 0;
  virtual Status ForEachGap(Visitor<const v1::Gap&> visit) const = 0;
  virtual Status ForEachConstraint(Visitor<const v1::Constraint&> visit) const = 0;
  // In a selection, those that its constraints use.
  virtual Status ForEachRelation(Visitor<const v1::Relation&> visit) const = 0;

  // Those on its segments. On a segment selected by a range, those that overlap it.
  virtual Status ForEachPlacement(Visitor<const v1::Placement&> visit) const = 0;
  virtual Status ForEachFeature(Visitor<const v1::Feature&> visit) const = 0;
  // In a selection, those that its placements place.
  virtual Status ForEachMap(Visitor<const v1::Map&> visit) const = 0;
  // In a selection, cut down to their members in it, and without those that have a path.
  virtual Status ForEachGroup(Visitor<const v1::Group&> visit) const = 0;
  // In a selection, only headers and provenance.
  virtual Status ForEachNote(Visitor<const v1::Note&> visit) const = 0;

  // By path, then step. Leaves out stable sequences and the paths that were filtered away.
  virtual Status ForEachRun(Visitor<const PathRun&> visit) const = 0;
  // The steps of a run, during its visit.
  Status ForEachStretch(const PathRun& run, Visitor<const Stretch&> visit) const;
  Status ForEachStep(const PathRun& run, Visitor<const Step&> visit) const;
};

}  // namespace weft
