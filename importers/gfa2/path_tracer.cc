#include "importers/gfa2/path_tracer.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "storage/model/text.h"

namespace weft::gfa2 {

PathTracer::PathTracer(const ImportContext& context, const Connections& connections)
    : sink_(context.sink), limits_(context.limits), connections_(connections) {
  sink_.BeginPath();
}

Status PathTracer::AddSegment(SegmentId segment, std::optional<bool> reverse) {
  if (!fault_.empty()) return {};
  Handles targets = {Handle(segment, reverse.value_or(false))};
  if (!reverse) targets.emplace_back(segment, true);
  const bool at_boundary = std::exchange(at_boundary_, false);
  if (!std::exchange(after_crossing_, false)) return StepTo(targets, reverse.has_value());

  // The edge before it has led here already.
  Candidates kept;
  for (const Candidate& candidate : steps_.back()) {
    if (std::ranges::count(targets, candidate.at) > 0) kept.push_back(candidate);
  }
  if (!kept.empty()) {
    steps_.back() = kept;
    return kept.size() == 1 ? Settle(0) : Status();
  }
  if (at_boundary) return StepTo(targets, reverse.has_value());
  fault_ = fmt::format("the edge before {} does not lead to it", Quote(targets[0]));
  return {};
}

Status PathTracer::AddCrossing(const Crossing& crossing, std::optional<bool> reverse) {
  if (!fault_.empty()) return {};
  Crossings ways = {reverse.value_or(false) ? crossing.Turned() : crossing};
  if (!reverse && !crossing.ends_meet) {
    fault_ = fmt::format("the edge between {} and {} does not join their ends",
                         Quote(crossing.from), Quote(crossing.to));
    return {};
  }
  if (!reverse && crossing.from != crossing.to.Flipped()) ways.push_back(crossing.Turned());
  const bool may_imply = std::exchange(at_boundary_, false) || steps_.empty();
  after_crossing_ = true;

  Candidates next = Cross(ways);
  if (next.empty() && may_imply) {
    Handles starts;
    for (const Crossing& way : ways) starts.push_back(way.from);
    WEFT_TRY(StepTo(starts, reverse.has_value()));
    if (!fault_.empty()) return {};
    next = Cross(ways);
  }
  // GFA 2 lets a group follow any edge either way, though no sequence can be read so.
  if (next.empty() && reverse) next = Cross({{ways[0].to, ways[0].from, 0, 0, false, false}});
  if (!next.empty()) return Push(next);
  fault_ = fmt::format("the edge between {} and {} does not lead on from {}", Quote(crossing.from),
                       Quote(crossing.to), Quote(steps_.back()[0].at));
  return {};
}

Status PathTracer::End(const v1::Path& path) {
  if (!fault_.empty()) return {};
  Candidates& last = steps_.back();
  if (last.size() == 2 && last[0].rank == last[1].rank) last[0].ambiguous = true;
  WEFT_TRY(Settle(last.size() == 2 && last[1].rank < last[0].rank ? 1 : 0));
  if (!fault_.empty()) return {};
  WEFT_TRY(Flush());
  if (stated_joins_ > 0 && stated_joins_ + 1 < written_)
    WEFT_TRY(sink_.AddJoins("*", written_ - 1 - stated_joins_));
  return sink_.EndPath(path);
}

void PathTracer::Offer(const Candidate& candidate, Candidates& candidates) {
  const auto rival = std::ranges::find(candidates, candidate.at, &Candidate::at);
  if (rival == candidates.end()) {
    candidates.push_back(candidate);
  } else if (candidate.rank < rival->rank) {
    *rival = candidate;
  } else if (candidate.rank == rival->rank) {
    rival->ambiguous = true;
  }
}

Status PathTracer::StepTo(const Handles& targets, bool oriented) {
  Candidates next;
  if (steps_.empty()) {
    for (const Handle target : targets)
      next.push_back({target, 0, static_cast<uint8_t>((target.reverse() ? 2 : 0) + next.size())});
    return Push(next);
  }
  for (size_t index = 0; index < steps_.back().size(); ++index) {
    const Candidate& from = steps_.back()[index];
    for (const Handle target : targets) {
      const Connections::Junction* junction = connections_.Between(from.at, target);
      const uint32_t ways = junction == nullptr ? 0 : junction->dovetails + junction->gaps;
      // With orientations stated, the sink reports a step that has nothing under it.
      if (ways == 0 && !oriented) continue;
      Candidate step{target, static_cast<uint8_t>(index), from.rank, ways > 1 && !oriented};
      step.jump = ways > 0 && junction->dovetails == 0;
      if (ways == 0 && junction != nullptr) step.distance = junction->distance;
      Offer(step, next);
    }
  }
  if (!next.empty()) return Push(next);
  fault_ = fmt::format("no edge or gap leads on from {} to {}", Quote(steps_.back()[0].at),
                       Quote(targets[0]));
  return {};
}

PathTracer::Candidates PathTracer::Cross(const Crossings& ways) const {
  Candidates next;
  if (steps_.empty()) return next;
  for (size_t index = 0; index < steps_.back().size(); ++index) {
    const Candidate& from = steps_.back()[index];
    for (const Crossing& way : ways) {
      if (way.from != from.at) continue;
      Candidate step{way.to, static_cast<uint8_t>(index), from.rank, false, way.gap};
      const Connections::Junction* junction = connections_.Between(way.from, way.to);
      if (way.ends_meet && (junction->distances_differ || junction->distance != way.distance ||
                            junction->dovetails + junction->gaps == 0)) {
        step.distance = way.distance;
      }
      Offer(step, next);
    }
  }
  return next;
}

Status PathTracer::Push(const Candidates& candidates) {
  steps_.push_back(candidates);
  if (candidates.size() == 1) return Settle(0);
  return limits_.line_bytes.Check(steps_.size() * sizeof(Candidates));
}

Status PathTracer::Settle(size_t choice) {
  Candidate last = steps_.back()[choice];
  chosen_.clear();
  for (size_t index = steps_.size(); index > (written_ == 0 ? 0 : 1); --index) {
    chosen_.push_back(steps_[index - 1][choice]);
    choice = chosen_.back().previous;
  }
  for (auto step = chosen_.rbegin(); step != chosen_.rend() && fault_.empty(); ++step)
    WEFT_TRY(Write(*step));
  steps_.assign(1, {last});
  return {};
}

Status PathTracer::Write(const Candidate& step) {
  constexpr size_t kBatchSteps = 4096;
  if (step.ambiguous) {
    fault_ = fmt::format("several edges or gaps lead to {}; list the edge that is meant",
                         Quote(step.at));
  } else if (!sink_.IsDefined(step.at.segment())) {
    fault_ = fmt::format("it runs through {}, which no S line defines", Quote(step.at));
  }
  if (step.jump || batch_.size() == kBatchSteps) WEFT_TRY(Flush());
  if (step.jump) WEFT_TRY(sink_.AddJump());
  if (step.distance) {
    if (stated_joins_ + 1 < written_) WEFT_TRY(sink_.AddJoins("*", written_ - 1 - stated_joins_));
    WEFT_TRY(sink_.AddJoins(
        step.jump ? fmt::format("{}J", *step.distance) : fmt::format("{}M", -*step.distance), 1));
    stated_joins_ = written_;
  }
  batch_.push_back(step.at);
  ++written_;
  return {};
}

Status PathTracer::Flush() {
  if (!batch_.empty()) WEFT_TRY(sink_.AddSteps(batch_));
  batch_.clear();
  return {};
}

std::string PathTracer::Quote(Handle handle) const {
  return fmt::format("\"{}\"", Excerpt(sink_.Name(handle.segment())));
}

}  // namespace weft::gfa2
