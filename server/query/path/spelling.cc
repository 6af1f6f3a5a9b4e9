#include "server/query/path/spelling.h"

#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "storage/model/dna.h"
#include "storage/model/text.h"
#include "storage/read/segment_reader.h"

namespace weft {
namespace {

// Spells a window at a time, so that the reverse strand too needs only bounded memory.
class Speller {
 public:
  explicit Speller(QueryContext& context) : context_(context), segments_(context.graph()) {}

  // `add_steps` must Add the steps that overlap the window that it is given.
  Status Spell(Range offsets, bool reverse, Visitor<Range> add_steps,
               Visitor<std::string_view> visit) {
    constexpr uint64_t kWindowBases = uint64_t{1} << 20;
    for (uint64_t done = 0; done < offsets.size(); done += kWindowBases) {
      WEFT_TRY(context_.Poll());
      const uint64_t size = std::min(kWindowBases, offsets.size() - done);
      window_.begin = reverse ? offsets.end - done - size : offsets.begin + done;
      window_.end = window_.begin + size;
      bases_.clear();
      WEFT_TRY(add_steps(window_));
      bases_.resize(size, 'N');
      if (reverse) ReverseComplementFrom(0);
      WEFT_TRY(visit(bases_));
    }
    return {};
  }

  Status Add(const PlacedStep& step) {
    const Range part{std::max(step.offsets.begin, window_.begin + bases_.size()),
                     std::min(step.offsets.end, window_.end)};
    if (part.begin >= part.end) return {};
    const SegmentId segment = step.handle.segment();
    WEFT_ASSIGN(const bool has_bases, segments_.Has(segment, kHasBases));
    if (!has_bases) return WarnOfUnknownBases(segment);
    const size_t start = part.begin - window_.begin;
    bases_.resize(start, 'N');
    WEFT_TRY(segments_.AppendBases(segment, step.ToSegment(part), bases_));
    if (step.handle.reverse()) ReverseComplementFrom(start);
    return {};
  }

 private:
  void ReverseComplementFrom(size_t start) {
    const std::span<char> bases = std::span(bases_).subspan(start);
    std::ranges::reverse(bases);
    for (char& base : bases) base = Complement(base);
  }

  Status WarnOfUnknownBases(SegmentId segment) {
    WEFT_ASSIGN(const std::string_view name, segments_.Name(segment));
    context_.Warn("no-bases",
                  fmt::format("segment \"{}\" has no bases, and is spelled as N", Excerpt(name)));
    return {};
  }

  QueryContext& context_;
  SegmentReader segments_;
  Range window_;
  std::string bases_;
};

}  // namespace

Status SpellPath(QueryContext& context, PathId path, Range offsets, bool reverse,
                 Visitor<std::string_view> visit) {
  Speller speller(context);
  const auto add_steps = [&](Range window) {
    return ForEachStepOver(context.graph(), path, window,
                           [&](const PlacedStep& step) { return speller.Add(step); });
  };
  return speller.Spell(offsets, reverse, add_steps, visit);
}

Status SpellSteps(QueryContext& context, std::span<const PlacedStep> steps, Range offsets,
                  bool reverse, Visitor<std::string_view> visit) {
  Speller speller(context);
  const auto add_steps = [&](Range window) -> Status {
    auto step = std::ranges::partition_point(
        steps, [&](const PlacedStep& earlier) { return earlier.offsets.end <= window.begin; });
    for (; step != steps.end() && step->offsets.begin < window.end; ++step)
      WEFT_TRY(speller.Add(*step));
    return {};
  };
  return speller.Spell(offsets, reverse, add_steps, visit);
}

}  // namespace weft
