#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <set>
#include <string>
#include <tuple>
#include <utility>

#include "server/export/gfa/lines.h"
#include "server/export/gfa/path_overlaps.h"
#include "server/export/gfa/step_text.h"
#include "storage/model/path_names.h"
#include "storage/read/segment_reader.h"

namespace weft::gfa {
namespace {

class PathWriter {
 public:
  explicit PathWriter(Document& document)
      : document_(document),
        job_(document.job()),
        dialect_(document.dialect()),
        segments_(document.graph()) {}

  Status Write(const PathRun& run) {
    const bool must_split = !dialect_.jumps && document_.graph().info().jumps() > 0;
    return must_split ? WriteBetweenJumps(run) : WriteLine(run);
  }

  // The specification wants an L or J line under every step.
  Status WriteMissingJoins() {
    for (const auto& [from, to, jump] : missing_) {
      job_.output.Write(jump ? 'J' : 'L');
      WEFT_TRY(document_.WriteOriented(from));
      WEFT_TRY(document_.WriteOriented(to));
      job_.output.Write(jump ? "\t*\n" : "\t0M\n");
      job_.context.Warn("link-added",
                        "a path steps where the graph has no link or jump, so one is written");
    }
    return job_.output.status();
  }

 private:
  Status WriteBetweenJumps(const PathRun& run) {
    PathRun part{run.path, run.record, run.steps, run.offsets, {}};
    WEFT_TRY(job_.subgraph.ForEachStretch(run, [&](const Stretch& stretch) {
      if (stretch.entry == Entry::kGap && stretch.first_step > run.steps.begin) {
        job_.losses.Add("jumps in paths");
        WEFT_TRY(WriteLine(part));
        part.steps.begin = stretch.first_step;
        part.offsets.begin = stretch.offsets.begin;
      }
      part.steps.end = stretch.first_step + stretch.steps.size();
      part.offsets.end = stretch.offsets.end;
      return Status();
    }));
    return WriteLine(part);
  }

  Status WriteLine(const PathRun& run) {
    const bool walk = dialect_.walks && run.record.kind() == v1::Path::KIND_WALK;
    WEFT_TRY(walk ? WriteWalkColumns(run) : WritePathColumns(run));
    document_.Tags(walk ? 'W' : 'P').Write(run.record.attributes());
    job_.written.set_paths(job_.written.paths() + 1);
    job_.written.set_steps(job_.written.steps() + run.steps.size());
    return document_.EndLine();
  }

  Status WriteWalkColumns(const PathRun& run) {
    const v1::Path& path = run.record;
    job_.output.Write("W\t", document_.LegalName(path.sample()), '\t');
    const std::string contig = document_.LegalName(path.contig());
    if (const auto numbers = FindHint(path.hints(), kNumbersHint); numbers && dialect_.verbatim) {
      const std::string_view haplotype = numbers->substr(0, numbers->find('\t'));
      job_.output.Write(haplotype, '\t', contig, numbers->substr(haplotype.size()), '\t');
    } else {
      const uint64_t end = dialect_.verbatim && path.has_stated_end()
                               ? path.stated_end()
                               : path.start() + run.offsets.end;
      job_.output.Write(path.haplotype(), '\t', contig, '\t', path.start() + run.offsets.begin,
                        '\t', end, '\t');
    }
    return job_.subgraph.ForEachStretch(run, [&](const Stretch& stretch) {
      WriteWalkSteps(document_, stretch);
      return NoteEntry(run, stretch);
    });
  }

  Status WritePathColumns(const PathRun& run) {
    WEFT_ASSIGN(const std::string name, dialect_.verbatim ? run.record.name() : ChooseName(run));
    job_.output.Write("P\t", name, '\t');
    WEFT_TRY(job_.subgraph.ForEachStretch(run, [&](const Stretch& stretch) {
      if (stretch.first_step > run.steps.begin) {
        job_.output.Write(stretch.entry == Entry::kGap ? ';' : ',');
      }
      WritePathSteps(document_, stretch);
      return NoteEntry(run, stretch);
    }));
    if (dialect_.verbatim && FindHint(run.record.hints(), kTrailingCommaHint))
      job_.output.Write(',');
    return WritePathOverlaps(document_, run);
  }

  // Paths and segments share one name space. A range, 0-based or 1-based, tells a path apart and
  // leaves its base name and coordinates as they are.
  Result<std::string> ChooseName(const PathRun& run) {
    const v1::Path& path = run.record;
    const bool plain = run.whole() && !path.name().empty() &&
                       (path.kind() == v1::Path::KIND_NAMED || path.start() == 0);
    for (int attempt = plain ? 0 : 1;; ++attempt) {
      std::string name = attempt == 0 ? path.name() : RangedName(path, run.offsets);
      if (attempt == 2) name = RangedName(path, {run.offsets.begin + 1, run.offsets.end});
      if (attempt > 2) name += fmt::format("~{}", names_.size() + attempt - 2);
      name = document_.LegalName(std::move(name));
      WEFT_ASSIGN(const bool is_segment, document_.HasSegment(name));
      if (is_segment || !names_.insert(name).second) continue;
      job_.losses.Add("repeated path names", attempt > 2 ? 1 : 0);
      return name;
    }
  }

  Status NoteEntry(const PathRun& run, const Stretch& stretch) {
    const TileSegments& tile = *stretch.tile->segments;
    const Handle from = std::exchange(last_step_, tile.Global(stretch.steps.back()));
    if (stretch.entry == Entry::kEdge || stretch.first_step == run.steps.begin ||
        dialect_.verbatim) {
      return job_.output.status();
    }
    const Handle to = tile.Global(stretch.steps.front());
    const bool jump = stretch.entry == Entry::kGap;
    WEFT_ASSIGN(const std::span<const Arc> arcs, segments_.Arcs(from));
    const auto is_gap = [&](const Arc& arc) { return arc.to == to && arc.kind == ArcKind::kGap; };
    if (!(jump && std::ranges::any_of(arcs, is_gap)) &&
        !missing_.contains({to.Flipped(), from.Flipped(), jump})) {
      missing_.emplace(from, to, jump);
    }
    return job_.output.status();
  }

  Document& document_;
  const ExportJob& job_;
  const Dialect& dialect_;
  SegmentReader segments_;
  absl::flat_hash_set<std::string> names_;
  Handle last_step_;
  std::set<std::tuple<Handle, Handle, bool>> missing_;  // From, to, and whether by a jump.
};

}  // namespace

Status WritePaths(Document& document) {
  PathWriter writer(document);
  WEFT_TRY(
      document.job().subgraph.ForEachRun([&](const PathRun& run) { return writer.Write(run); }));
  return writer.WriteMissingJoins();
}

}  // namespace weft::gfa
