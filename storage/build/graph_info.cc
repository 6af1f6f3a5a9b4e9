#include "storage/build/graph_info.h"

namespace weft {
namespace {

// FASTA beside another file only supplies its bases.
std::string MainFormat(const std::vector<v1::Source>& sources) {
  for (const v1::Source& source : sources) {
    if (source.format() != "fasta") return source.format();
  }
  return sources.empty() ? "gfa" : "fasta";
}

void CountSegments(const SegmentTable& segments, const Tiling& tiling, const Topology* topology,
                   v1::GraphInfo& info) {
  uint64_t defined = 0;
  uint64_t bases = 0;
  uint64_t visited = 0;
  for (SegmentId id = 0; id < segments.size(); ++id) {
    if (segments.Has(id, kPlaceholder)) continue;
    ++defined;
    bases += segments.length(id);
    visited += topology != nullptr && topology->visited(tiling.Final(id)) ? 1 : 0;
  }
  info.mutable_counts()->set_segments(defined);
  info.mutable_counts()->set_bases(bases);
  info.set_placeholders(segments.size() - defined);
  info.set_unvisited_segments(defined - visited);
}

void CountPaths(const PathSpool& spool, std::span<const PathMeasure> measures,
                v1::GraphInfo& info) {
  v1::Counts& counts = *info.mutable_counts();
  for (const SpooledPath& path : spool.paths()) {
    if (path.kind == v1::Path::KIND_NAMED || path.kind == v1::Path::KIND_WALK) {
      counts.set_paths(counts.paths() + 1);
      counts.set_steps(counts.steps() + path.step_count);
    }
    if (path.kind == v1::Path::KIND_WALK) info.set_walks(info.walks() + 1);
  }
  info.set_stable_paths(spool.paths().size() - counts.paths());
  for (const PathMeasure& measure : measures) info.set_jumps(info.jumps() + measure.jumps);
}

void CountRecords(const StagedGraph& graph, v1::Counts& counts) {
  const RecordSpool& records = graph.records;
  counts.set_edges(graph.links.bare_count() + records.Count(v1::RECORD_KIND_EDGE));
  counts.set_gaps(records.Count(v1::RECORD_KIND_GAP));
  counts.set_placements(records.Count(v1::RECORD_KIND_PLACEMENT));
  counts.set_groups(records.Count(v1::RECORD_KIND_GROUP));
  counts.set_relations(records.Count(v1::RECORD_KIND_RELATION));
  counts.set_constraints(records.Count(v1::RECORD_KIND_CONSTRAINT));
  counts.set_features(records.Count(v1::RECORD_KIND_FEATURE));
  counts.set_maps(records.Count(v1::RECORD_KIND_MAP));
  counts.set_notes(records.Count(v1::RECORD_KIND_NOTE));
}

}  // namespace

v1::GraphInfo DescribeGraph(const StagedGraph& graph, const Tiling& tiling,
                            const Topology* topology, std::span<const PathMeasure> measures) {
  v1::GraphInfo info;
  info.set_format_version(kFormatVersion);
  info.set_tile_segments(tiling.tile_segments());
  info.set_source_format(MainFormat(graph.sources));
  for (const v1::Source& source : graph.sources) *info.add_sources() = source;
  for (const std::string& sample : graph.reference_samples) info.add_reference_samples(sample);
  info.set_keeps_segment_order(graph.keeps_segment_order);
  info.set_links(graph.links.bare_count());
  info.set_overlapping_edges(graph.links.overlapping_count());
  CountSegments(graph.segments, tiling, topology, info);
  CountPaths(graph.paths, measures, info);
  CountRecords(graph, *info.mutable_counts());
  return info;
}

}  // namespace weft
