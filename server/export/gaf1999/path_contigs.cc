#include "server/export/gaf1999/path_contigs.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <optional>

#include "server/export/gaf1999/contig_writer.h"
#include "storage/model/gaf_conventions.h"
#include "storage/model/path_names.h"

namespace weft::gaf {

void PathContigs::NoteOverlap(Handle from, Handle to, uint64_t on_from, uint64_t on_to,
                              uint64_t id) {
  if (job_.subgraph.graph().info().counts().paths() > 0)
    overlaps_[{from, to}].push_back({id, on_from, on_to});
}

std::optional<uint64_t> PathContigs::FindOverlap(Handle from, Handle to, uint64_t shared) const {
  std::optional<uint64_t> first;
  for (const bool turned : {false, true}) {
    const auto found =
        overlaps_.find(turned ? std::pair(to.Flipped(), from.Flipped()) : std::pair(from, to));
    if (found == overlaps_.end()) continue;
    for (const Dovetail& each : found->second) {
      if ((turned ? each.on_from : each.on_to) == shared) return each.id;
      if (!first) first = each.id;
    }
  }
  return first;
}

Status PathContigs::ForEachJoin(const PathRun& run, Visitor<uint64_t> visit) {
  absl::flat_hash_set<uint64_t> seen;
  std::optional<Handle> previous;
  uint64_t previous_end = 0;
  return job_.subgraph.ForEachStep(run, [&](const Step& step) {
    const std::optional<Handle> from = std::exchange(previous, step.handle);
    const uint64_t end = std::exchange(previous_end, step.offsets.end);
    if (!from || step.entry != Entry::kEdge) return Status();
    const std::optional<uint64_t> id = FindOverlap(*from, step.handle, end - step.offsets.begin);
    return id && seen.insert(*id).second ? visit(*id) : Status();
  });
}

std::string PathContigs::OpeningOf(const PathRun& run) {
  const v1::Path& path = run.record;
  if (path.kind() == v1::Path::KIND_NAMED && run.whole())
    return Opening("contig", kPathType, StatedName(path.name(), path.hints()), job_.losses);
  const bool is_walk = path.kind() == v1::Path::KIND_WALK;
  const bool separable = path.sample().find('#') == std::string::npos;
  job_.losses.Add("sample names with a #", is_walk && !separable ? 1 : 0);
  return Opening("contig", is_walk && separable ? kWalkType : kPathType,
                 RangedName(path, run.offsets), job_.losses);
}

Status PathContigs::Write(const PathRun& run, uint64_t id) {
  Output& output = job_.output;
  const uint64_t length = run.offsets.size();
  output.Write(OpeningOf(run), id, ' ', length, ' ', length, "\n<layout>\n");
  bool has_reversed_column = false;
  WEFT_TRY(job_.subgraph.ForEachStep(run, [&](const Step& step) {
    const uint64_t first = step.offsets.begin - run.offsets.begin + 1;
    const uint64_t last = std::max(first, step.offsets.end - run.offsets.begin);
    const bool reverse = step.handle.reverse();
    output.Write(contigs_[step.handle.segment()].end.id, '(', reverse ? last : first, ',',
                 reverse ? first : last, ")\n");
    has_reversed_column = has_reversed_column || (reverse && first == last);
    return output.status();
  }));
  output.Write("</layout>\n<joins>\n");
  NumberLines joins(output);
  WEFT_TRY(ForEachJoin(run, [&](uint64_t overlap) {
    joins.Add(overlap);
    return Status();
  }));
  joins.Close("joins");
  if (has_reversed_column) {
    WEFT_TRY(job_.subgraph.ForEachStep(run, [&](const Step& step) {
      if (step.handle.reverse() && step.offsets.size() <= 1)
        output.Write("<score(", kReversedType, ")> ", step.number - run.steps.begin + 1, '\n');
      return output.status();
    }));
  }
  output.Write(ScoreLines(run.record.attributes(), "path attributes", job_.losses), "</contig>\n");
  job_.written.set_paths(job_.written.paths() + 1);
  job_.written.set_steps(job_.written.steps() + run.steps.size());
  return output.status();
}

}  // namespace weft::gaf
