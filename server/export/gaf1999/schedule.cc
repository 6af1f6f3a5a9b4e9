#include "server/export/gaf1999/schedule.h"

#include <algorithm>
#include <utility>

namespace weft::gaf {

using State = ContigTable::State;

ObjectRef Schedule::Hold(std::optional<uint64_t> order, std::string text, Needs needs) {
  const ObjectRef object{false, held_.size()};
  held_.push_back({std::move(text), std::move(needs)});
  if (order) turns_.push_back({*order, object, std::nullopt});
  return object;
}

void Schedule::HoldOverlap(uint64_t order, uint64_t id, std::string text, Needs needs) {
  overlaps_.emplace(id, Hold(order, std::move(text), std::move(needs)));
}

void Schedule::HoldPath(uint64_t order, uint64_t id, const PathRun& run) {
  turns_.push_back({order, {}, held_paths_.size()});
  held_paths_.push_back({id, run.path, run.steps, run.offsets});
}

void Schedule::AddJoins(SegmentId contig, JoinList joins) {
  joins_[contig].push_back(std::move(joins));
}

State& Schedule::StateOf(ObjectRef object) {
  return object.is_contig ? contigs_[object.index].state : held_[object.index].state;
}

std::vector<ObjectRef> Schedule::NeedsOf(ObjectRef object) const {
  if (!object.is_contig)
    return {held_[object.index].needs.begin(), held_[object.index].needs.end()};
  const std::span<const SegmentId> reads = plan_.ReadsOn(object.index);
  std::vector<ObjectRef> needs(reads.size());
  std::transform(reads.begin(), reads.end(), needs.begin(), ObjectRef::Contig);
  const auto joins = joins_.find(object.index);
  if (joins == joins_.end()) return needs;
  for (const JoinList& list : joins->second) {
    for (const uint64_t id : list.overlaps) {
      if (const auto found = overlaps_.find(id); found != overlaps_.end())
        needs.push_back(found->second);
    }
  }
  return needs;
}

// An object that is open is not waited for: a contig may list an overlap with itself in its joins.
Status Schedule::Write(ObjectRef object) {
  if (StateOf(object) != State::kWaiting) return {};
  struct Task {
    ObjectRef object;
    bool opened;
  };
  std::vector<Task> stack = {{object, false}};
  while (!stack.empty()) {
    const Task task = stack.back();
    stack.pop_back();
    if (task.opened) {
      WEFT_TRY(Emit(task.object));
      StateOf(task.object) = State::kWritten;
    } else if (StateOf(task.object) == State::kWaiting) {
      StateOf(task.object) = State::kOpen;
      stack.push_back({task.object, true});
      const std::vector<ObjectRef> needs = NeedsOf(task.object);
      for (auto need = needs.rbegin(); need != needs.rend(); ++need)
        stack.push_back({*need, false});
    }
  }
  return {};
}

Status Schedule::Emit(ObjectRef object) {
  if (!object.is_contig) {
    job_.output.Write(std::exchange(held_[object.index].text, {}));
    return job_.output.status();
  }
  const auto joins = joins_.find(object.index);
  return writer_.Write(object.index,
                       joins == joins_.end() ? std::span<const JoinList>() : joins->second);
}

Status Schedule::WriteNow(const std::string& text, const Needs& needs) {
  for (const ObjectRef need : needs) WEFT_TRY(Write(need));
  job_.output.Write(text);
  return job_.output.status();
}

Status Schedule::WritePath(const PathRun& run, uint64_t id) {
  WEFT_TRY(job_.subgraph.ForEachStep(
      run, [&](const Step& step) { return Write(ObjectRef::Contig(step.handle.segment())); }));
  if (!overlaps_.empty()) {
    WEFT_TRY(paths_.ForEachJoin(run, [&](uint64_t overlap) {
      const auto found = overlaps_.find(overlap);
      return found == overlaps_.end() ? Status() : Write(found->second);
    }));
  }
  return paths_.Write(run, id);
}

Status Schedule::WriteHeldPath(const HeldPath& held) {
  WEFT_ASSIGN(const auto record, ReadPath(job_.subgraph.graph(), held.path));
  return WritePath({held.path, *record, held.steps, held.offsets, {}}, held.id);
}

Status Schedule::WriteOrdered() {
  for (const SegmentId segment : contigs_.segments()) {
    if (const std::optional<uint64_t> order = contigs_[segment].order)
      turns_.push_back({*order, ObjectRef::Contig(segment), std::nullopt});
  }
  std::stable_sort(turns_.begin(), turns_.end(),
                   [](const Turn& a, const Turn& b) { return a.order < b.order; });
  for (const Turn& turn : turns_)
    WEFT_TRY(turn.path ? WriteHeldPath(held_paths_[*turn.path]) : Write(turn.object));
  return {};
}

}  // namespace weft::gaf
