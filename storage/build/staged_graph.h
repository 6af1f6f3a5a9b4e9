#pragma once

#include <string>
#include <vector>

#include "storage/build/graph_builder.h"
#include "storage/build/link_table.h"
#include "storage/build/path_spool.h"
#include "storage/build/record_spool.h"
#include "storage/build/segment_table.h"

namespace weft {

// Whether a placement's read is a segment of the graph.
inline bool PlacesSegment(const v1::Placement& placement) {
  return !placement.external() && !placement.restriction_map() && !placement.read().empty();
}

// Everything that an import has been given.
struct StagedGraph {
  StagedGraph(const BuildOptions& options, Diagnostics& diagnostics)
      : text(options.limits, diagnostics),
        segments(options.directory, text, diagnostics),
        links(options.directory, segments, diagnostics),
        paths(options.directory),
        records(options.directory) {}

  TextChecker text;
  SegmentTable segments;
  LinkTable links;
  PathSpool paths;
  RecordSpool records;
  std::vector<v1::Source> sources;
  std::vector<std::string> reference_samples;
  bool keeps_segment_order = false;
};

}  // namespace weft
