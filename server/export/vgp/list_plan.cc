#include "server/export/vgp/list_plan.h"

#include <algorithm>
#include <string>

#include "server/export/vgp/object_lines.h"
#include "server/export/vgp/record_lines.h"
#include "storage/model/path_names.h"

namespace weft::vgp {
namespace {

void AddPathName(const PathRun& run, ObjectLines& lines) {
  const v1::Path& path = run.record;
  const bool walk = path.kind() == v1::Path::KIND_WALK;
  const bool plain = run.whole() && (!walk || path.start() == 0);
  lines.AddString(Role::kName, plain ? path.name() : RangedName(path, run.offsets));
  if (!walk) return;
  lines.Note("sample", path.sample());
  lines.Note("haplotype", std::to_string(path.haplotype()));
  lines.Note("contig", path.contig());
  lines.Note("start", std::to_string(path.start() + run.offsets.begin));
}

Result<Handle> FirstStepOf(const Graph& graph, const PathRun& run) {
  if (!run.stretches.empty())
    return run.stretches.front().tile->segments->Global(run.stretches.front().steps.front());
  Handle first;
  WEFT_TRY(
      ForEachStep(graph, run.path, {run.steps.begin, run.steps.begin + 1}, [&](const Step& step) {
        first = step.handle;
        return Status();
      }));
  return first;
}

}  // namespace

Status ListPlan::ForEachJunction(const ExportJob& job, const PathRun& run,
                                 Visitor<const Junction&> visit) {
  Handle from;
  uint64_t from_end = 0;
  return job.subgraph.ForEachStep(run, [&](const Step& step) -> Status {
    if (step.number > run.steps.begin) {
      WEFT_TRY(visit(
          {from, step.handle, static_cast<int64_t>(step.offsets.begin - from_end), step.entry}));
    }
    from = step.handle;
    from_end = step.offsets.end;
    return job.context.Poll();
  });
}

std::optional<ListPlan::AddedJoin> ListPlan::JoinNeededFor(const Junction& junction) const {
  const bool jump = junction.entry != Entry::kEdge;
  const ConnectionIndex::Entry* under = (jump ? gaps_ : edges_).Between(junction.from, junction.to);
  const bool fits = under != nullptr && under->distance == junction.distance;
  if (jump && fits) return std::nullopt;
  Reason reason = jump ? Reason::kOtherDistance : Reason::kOtherOverlap;
  if (fits) reason = Reason::kEdge;
  if (under == nullptr) reason = Reason::kUnjoined;
  return AddedJoin{reason, junction.from, junction.to, junction.distance};
}

Status ListPlan::SortPaths(const ExportJob& job) {
  WEFT_TRY(job.subgraph.ForEachRun([&](const PathRun& run) -> Status {
    bool follows_edges = true;
    WEFT_TRY(ForEachJunction(job, run, [&](const Junction& junction) {
      const std::optional<AddedJoin> join = JoinNeededFor(junction);
      follows_edges &= join && std::get<Reason>(*join) == Reason::kEdge;
      return Status();
    }));
    follows_edges_.push_back(follows_edges);
    if (follows_edges) return {};
    return ForEachJunction(job, run, [&](const Junction& junction) {
      if (const std::optional<AddedJoin> join = JoinNeededFor(junction)) added_joins_[*join];
      return Status();
    });
  }));
  uint64_t last = gaps_.size();
  for (auto& [join, number] : added_joins_) number = ++last;
  return {};
}

uint64_t ListPlan::Count(Type type) const {
  return static_cast<uint64_t>(
      std::count(follows_edges_.begin(), follows_edges_.end(), type == Type::kSml));
}

Status ListPlan::PutAddedJoins(Pass& pass) const {
  constexpr std::string_view kNotes[] = {"", "edge", "step", "jump"};
  for (const auto& [join, number] : added_joins_) {
    const auto [reason, from, to, distance] = join;
    v1::Gap gap;
    gap.mutable_first()->set_reverse(from.reverse());
    gap.mutable_second()->set_reverse(to.reverse());
    gap.set_distance(distance);
    WEFT_TRY(PutJoin(pass, gap, sequences_.NumberOf(from.segment()),
                     sequences_.NumberOf(to.segment()), kNotes[static_cast<size_t>(reason)]));
    if (reason == Reason::kUnjoined && pass.output() != nullptr) {
      pass.job().context.Warn(
          "join-added", "a path steps where the graph has no edge or gap, so a join is written");
    }
  }
  return {};
}

Status ListPlan::ForEachRunOf(const ExportJob& job, Type type,
                              Visitor<const PathRun&> visit) const {
  if (Count(type) == 0) return {};
  size_t index = 0;
  return job.subgraph.ForEachRun([&](const PathRun& run) {
    return follows_edges_[index++] == (type == Type::kSml) ? visit(run) : Status();
  });
}

Status ListPlan::PutPaths(Pass& pass) const {
  return ForEachRunOf(pass.job(), pass.style().dialect.type(),
                      [&](const PathRun& run) { return PutPath(pass, run); });
}

Status ListPlan::LosePaths(const ExportJob& job, Type type) const {
  return ForEachRunOf(job, type, [&](const PathRun& run) {
    job.losses.Add("paths", run.record.derived() ? 0 : 1);
    return Status();
  });
}

uint64_t ListPlan::NumberOf(const Junction& junction, Type type) const {
  if (type == Type::kSml) return edges_.Between(junction.from, junction.to)->number;
  const std::optional<AddedJoin> join = JoinNeededFor(junction);
  return join ? added_joins_.find(*join)->second
              : gaps_.Between(junction.from, junction.to)->number;
}

Status ListPlan::PutPath(Pass& pass, const PathRun& run) const {
  const ExportJob& job = pass.job();
  WEFT_TRY(pass.BeginObject().status());
  WEFT_ASSIGN(const Handle first, FirstStepOf(job.subgraph.graph(), run));
  ObjectLines lines(job, pass.style(), run.record);
  lines.Add(Role::kList, "", run.steps.size() - 1);
  AddPathName(run, lines);
  lines.Add(Role::kFirstSequence, std::to_string(sequences_.NumberOf(first.segment())));
  if (first.reverse()) lines.Note("strand", "-");
  for (const TextLine& line : lines.Finish()) {
    Output* output = pass.output();
    if (line.letter != 'L' || output == nullptr) {
      pass.Put(line);
      continue;
    }
    output->Write("L ", run.steps.size() - 1);
    WEFT_TRY(ForEachJunction(job, run, [&](const Junction& junction) {
      output->Write(' ', NumberOf(junction, pass.style().dialect.type()));
      return output->status();
    }));
    output->Write(line.free_text, '\n');
  }
  job.written.set_paths(job.written.paths() + 1);
  job.written.set_steps(job.written.steps() + run.steps.size());
  return {};
}

}  // namespace weft::vgp
