#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "server/query/graph/components.h"
#include "server/query/graph/queries.h"
#include "server/query/graph/row_parts.h"
#include "storage/model/path_names.h"
#include "storage/read/records.h"

namespace weft::topology {
namespace {

Status MeasureLengths(QueryContext& context, v1::StatsRow::Shape& shape) {
  const Graph& graph = context.graph();
  absl::flat_hash_map<uint64_t, uint64_t> bases_by_length;
  uint64_t total = 0;
  for (TileId tile = 0; tile < graph.tile_count(); ++tile) {
    WEFT_TRY(context.Poll());
    WEFT_ASSIGN(const auto segments, graph.Segments(tile));
    for (uint32_t index = 0; index < segments->size(); ++index) {
      if (segments->Has(index, kPlaceholder)) continue;
      bases_by_length[segments->length(index)] += segments->length(index);
      total += segments->length(index);
    }
  }
  if (bases_by_length.empty()) return {};
  std::vector<std::pair<uint64_t, uint64_t>> ascending(bases_by_length.begin(),
                                                       bases_by_length.end());
  std::ranges::sort(ascending);
  shape.set_shortest_segment(ascending.front().first);
  shape.set_longest_segment(ascending.back().first);
  uint64_t shorter = 0;
  for (const auto& [length, bases] : ascending) {
    if (shorter > total / 2) break;
    shape.set_n50(length);
    shorter += bases;
  }
  return {};
}

Status MeasureConnections(QueryContext& context, v1::StatsRow::Shape& shape) {
  WEFT_ASSIGN(const Components components,
              FindComponents(context, SegmentNumbers(context.graph()), /*ignore_gaps=*/false));
  for (const Component& component : components.all) {
    if (component.segments == 0) continue;
    shape.set_components(shape.components() + 1);
    shape.set_dead_ends(shape.dead_ends() + component.dead_ends);
    shape.set_largest_component_bases(std::max(shape.largest_component_bases(), component.bases));
  }
  return {};
}

Result<uint64_t> CountSamples(QueryContext& context) {
  absl::flat_hash_set<std::string> samples;
  WEFT_TRY(ForEachRecord<v1::Path>(context.graph(), [&](uint64_t, const v1::Path& path) {
    if (!path.sample().empty() && !IsStable(path)) samples.insert(path.sample());
    return context.Poll();
  }));
  return samples.size();
}

}  // namespace
}  // namespace weft::topology

namespace weft {

Status QueryStats(QueryContext& context, const v1::StatsRequest& request,
                  Visitor<const v1::StatsRow&> emit) {
  v1::StatsRow row;
  *row.mutable_info() = context.graph().info();
  if (!request.counts_only()) {
    WEFT_TRY(topology::MeasureLengths(context, *row.mutable_shape()));
    WEFT_TRY(topology::MeasureConnections(context, *row.mutable_shape()));
  }
  WEFT_ASSIGN(const uint64_t samples, topology::CountSamples(context));
  row.set_samples(samples);
  WEFT_TRY(ForEachRecord<v1::Note>(context.graph(), [&](uint64_t, const v1::Note& note) {
    if (note.kind() == v1::Note::KIND_PROVENANCE) *row.add_provenance() = note.provenance();
    return context.Poll();
  }));
  return topology::EmitRow(row, emit);
}

}  // namespace weft
