// Overlaps become edges, and joins become groups of them.
#pragma once

#include <string>

#include "importers/gaf1999/contigs.h"
#include "importers/gaf1999/id_space.h"
#include "importers/gaf1999/objects.h"
#include "importers/gaf1999/paths.h"
#include "importers/importer.h"

namespace weft::gaf {

class Overlaps {
 public:
  Overlaps(const ImportContext& context, Contigs& contigs, Paths& paths)
      : context_(context), contigs_(contigs), paths_(paths), ids_("overlap", context.diagnostics) {}

  // Learns the ids of what the sink already holds.
  Status Restore();

  // Takes the overlap's id. Add it later, once its contigs are known.
  Status Define(const Overlap& overlap);
  Status Add(const Overlap& overlap);

  bool KnowsAll(const Joins& joins) const;
  Status AddJoins(const Joins& joins, const std::string& contig);

  IdSpace& ids() { return ids_; }

 private:
  Result<SegmentId> SetEnd(const Overlap& overlap, const Reference& reference,
                           v1::OrientedSegment& end, v1::Interval& interval);
  Status ApplyType(OrientedType type, const Overlap& overlap, SegmentId first, SegmentId second,
                   v1::Edge& edge);
  Status SetAlignment(const Overlap& overlap, v1::Edge& edge);

  const ImportContext& context_;
  Contigs& contigs_;
  Paths& paths_;
  IdSpace ids_;
};

}  // namespace weft::gaf
