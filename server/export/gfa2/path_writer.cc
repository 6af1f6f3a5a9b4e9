#include "server/export/gfa2/path_writer.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "storage/model/path_names.h"

namespace weft::gfa2 {
namespace {

// A range tells a path from a segment of the same name, and leaves its coordinates as they are.
Result<std::string> ChoosePathId(Document& document, const PathRun& run) {
  const v1::Path& path = run.record;
  if (document.verbatim()) return path.name();
  if (run.whole() && !path.name().empty() &&
      (path.kind() == v1::Path::KIND_NAMED || path.start() == 0)) {
    std::string plain = document.Legal(path.name());
    WEFT_ASSIGN(const bool claimed, document.TryClaim(plain));
    if (claimed) return plain;
  }
  const std::string ranged = document.Legal(RangedName(path, run.offsets));
  WEFT_ASSIGN(std::string id, document.Claim(ranged));
  document.job().losses.Add("repeated path names", id == ranged ? 0 : 1);
  return id;
}

// Writes one run.
class OrderedGroupWriter {
 public:
  OrderedGroupWriter(Document& document, ConnectionWriter& connections, const PathRun& run)
      : document_(document),
        job_(document.job()),
        connections_(connections),
        run_(run),
        segments_(document.graph()) {}

  // DAF cannot list a gap, so it can jump only where nothing else leads to the next segment.
  Result<bool> IsExpressible() const {
    bool expressible = true;
    if (!document_.daf() || document_.graph().info().jumps() == 0) return expressible;
    std::optional<Handle> previous;
    WEFT_TRY(job_.subgraph.ForEachStep(run_, [&](const Step& step) {
      if (previous && step.entry == Entry::kGap) {
        const std::span<const Way> own = connections_.Between(*previous, step.handle);
        expressible &= std::ranges::all_of(own, &Way::gap) && own.size() <= 1 &&
                       connections_.Between(*previous, step.handle.Flipped()).empty();
      }
      previous = step.handle;
      return job_.context.Poll();
    }));
    return expressible;
  }

  Status Write(const std::string& id) {
    job_.output.Write(document_.daf() ? "PO\t" : "O\t", id, '\t');
    WEFT_TRY(job_.subgraph.ForEachStep(run_, [this](const Step& step) {
      if (step.number == run_.steps.begin) {
        starts_reversed_ = step.handle.reverse();
      } else {
        job_.output.Write(' ');
        if (!document_.verbatim()) WEFT_TRY(WriteJunction(step));
      }
      WriteMember(document_.SegmentName(step.name), step.handle.reverse());
      previous_ = step.handle;
      previous_end_ = step.offsets.end;
      return job_.output.status();
    }));
    document_.Tags('O').Write(run_.record.attributes());
    if (document_.daf() && starts_reversed_ && !oriented_.value_or(false))
      job_.losses.Add("orientations of paths");
    job_.written.set_paths(job_.written.paths() + 1);
    job_.written.set_steps(job_.written.steps() + run_.steps.size());
    return document_.EndLine();
  }

 private:
  void WriteMember(std::string_view id, bool reverse) const {
    job_.output.Write(id);
    if (!document_.daf()) job_.output.Write(reverse ? '-' : '+');
  }

  Status WriteJunction(const Step& step) {
    const bool jump = step.entry == Entry::kGap;
    const auto distance = static_cast<int64_t>(step.offsets.begin - previous_end_);
    const Way* way = ChooseWay(step.handle, jump, distance);
    std::optional<int64_t> usual = way != nullptr ? way->distance : distance;
    if (way == nullptr && (step.entry != Entry::kEdge || run_.record.stated_join_count() > 0)) {
      WEFT_ASSIGN(usual, UsualDistance(step.handle, jump));
    }
    if (!usual) {
      WEFT_TRY(connections_.Add(previous_, step.handle, jump, distance));
      way = ChooseWay(step.handle, jump, distance);
    } else if (*usual != distance && run_.record.stated_join_count() > 0) {
      job_.losses.Add("path overlaps");
    }
    if (way != nullptr && !way->id.empty()) {
      WriteMember(way->id, way->turned);
      job_.output.Write(' ');
    }
    if (document_.daf() && !oriented_) NoteOrientation(step.handle, jump);
    return {};
  }

  // The first that has the path's distance, or else the first.
  const Way* ChooseWay(Handle to, bool jump, int64_t distance) const {
    const Way* first = nullptr;
    for (const Way& way : connections_.Between(previous_, to)) {
      if (way.gap != jump) continue;
      if (way.distance == distance) return &way;
      if (first == nullptr) first = &way;
    }
    return first;
  }

  Result<std::optional<int64_t>> UsualDistance(Handle to, bool jump) {
    WEFT_ASSIGN(const std::span<const Arc> arcs, segments_.Arcs(previous_));
    for (const Arc& arc : arcs) {
      if (arc.to == to && arc.kind == (jump ? ArcKind::kGap : ArcKind::kDovetail))
        return std::optional(arc.distance);
    }
    return std::optional<int64_t>();
  }

  // A reader of DAF starts forward unless the first junction that has a direction forbids it.
  void NoteOrientation(Handle to, bool jump) {
    if (jump) {
      oriented_ = previous_ != to && connections_.Between(previous_.Flipped(), to).empty() &&
                  connections_.Between(previous_.Flipped(), to.Flipped()).empty();
    } else if (previous_ != to) {
      oriented_ = true;
    }
  }

  Document& document_;
  const ExportJob& job_;
  ConnectionWriter& connections_;
  const PathRun& run_;
  SegmentReader segments_;
  Handle previous_;
  uint64_t previous_end_ = 0;
  bool starts_reversed_ = false;
  std::optional<bool> oriented_;
};

}  // namespace

Result<std::vector<std::string>> NamePaths(Document& document) {
  std::vector<std::string> ids;
  WEFT_TRY(document.job().subgraph.ForEachRun([&](const PathRun& run) -> Status {
    WEFT_ASSIGN(ids.emplace_back(), ChoosePathId(document, run));
    return {};
  }));
  return ids;
}

Status WritePaths(Document& document, const std::vector<std::string>& ids,
                  ConnectionWriter& connections) {
  const ExportJob& job = document.job();
  size_t next = 0;
  WEFT_TRY(job.subgraph.ForEachRun([&](const PathRun& run) -> Status {
    const std::string& id = ids[next++];
    if (document.verbatim() && run.record.derived()) {
      job.written.set_paths(job.written.paths() + 1);
      job.written.set_steps(job.written.steps() + run.steps.size());
      return {};
    }
    OrderedGroupWriter writer(document, connections, run);
    WEFT_ASSIGN(const bool expressible, writer.IsExpressible());
    if (!expressible) {
      job.losses.Add("paths over ambiguous gaps");
      return {};
    }
    if (run.record.kind() == v1::Path::KIND_WALK) {
      job.context.Warn("walks-as-groups",
                       "walks are written as ordered groups, named sample#haplotype#contig");
    }
    document.Remember(v1::RECORD_KIND_PATH,
                      run.whole() ? run.record.name() : RangedName(run.record, run.offsets), id);
    return writer.Write(id);
  }));
  return connections.WriteAdded();
}

}  // namespace weft::gfa2
