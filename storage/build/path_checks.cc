#include "storage/build/path_checks.h"

#include "storage/model/path_names.h"
#include "storage/model/text.h"

namespace weft {

Status ReportPathFaults(const StagedGraph& graph, const Tiling& tiling,
                        std::span<const PathMeasure> measures, Diagnostics& diagnostics) {
  const auto name_of = [&](SegmentId id) {
    return Excerpt(graph.segments.names().Name(tiling.Staged(id)));
  };
  const auto describe = [&](const PathMeasure::Junction& junction) {
    const auto [from, to] = junction;
    return fmt::format("from {}{} to {}{}", name_of(from.segment()), from.reverse() ? '-' : '+',
                       name_of(to.segment()), to.reverse() ? '-' : '+');
  };
  v1::Path path;
  return graph.records.ForEach(v1::RECORD_KIND_PATH, path, [&](uint64_t number, std::string_view) {
    if (IsStable(path)) return Status();
    CompletePathNames(path);
    const std::string name = Excerpt(path.name());
    const PathMeasure& measure = measures[number];
    const Location where = graph.paths.paths()[number].location;
    if (measure.undefined_segment) {
      return diagnostics.Recover(diagnostics.ErrorAt(
          where, "path \"{}\" goes through segment \"{}\", which is not defined", name,
          name_of(*measure.undefined_segment)));
    }
    if (measure.missing_edge) {
      WEFT_TRY(diagnostics.DeviationAt(where, "step-without-link",
                                       "path \"{}\" steps {}, but no link joins them", name,
                                       describe(*measure.missing_edge)));
    }
    if (measure.missing_gap) {
      WEFT_TRY(diagnostics.DeviationAt(where, "jump-without-gap",
                                       "path \"{}\" jumps {}, but no gap joins them", name,
                                       describe(*measure.missing_gap)));
    }
    if (!path.has_stated_end() || path.stated_end() == path.start() + measure.length)
      return Status();
    return diagnostics.DeviationAt(where, "walk-range",
                                   "walk \"{}\" is said to span {}-{}, but has {} bases", name,
                                   path.start(), path.stated_end(), measure.length);
  });
}

}  // namespace weft
