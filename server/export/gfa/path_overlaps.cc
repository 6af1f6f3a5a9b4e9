#include "server/export/gfa/path_overlaps.h"

#include <optional>
#include <utility>

namespace weft::gfa {
namespace {

class OverlapList {
 public:
  explicit OverlapList(Output& output) : output_(output) {}

  template <typename... Parts>
  void Add(const Parts&... parts) {
    output_.Write(std::exchange(separator_, ','), parts...);
  }
  Status Repeat(std::string_view text, uint64_t count) {
    for (; count > 0 && output_.status().ok(); --count) Add(text);
    return output_.status();
  }

 private:
  Output& output_;
  char separator_ = '\t';
};

// States the joins as the path's coordinates have them.
Status AddComputedJoins(const Graph& graph, PathId path, Range joins, OverlapList& list) {
  std::optional<uint64_t> previous_end;
  return ForEachStep(graph, path, {joins.begin, joins.end + 1}, [&](const Step& step) {
    if (previous_end && step.entry == Entry::kGap) {
      list.Add(static_cast<int64_t>(step.offsets.begin - *previous_end), 'J');
    } else if (previous_end) {
      list.Add(*previous_end - step.offsets.begin, 'M');
    }
    previous_end = step.offsets.end;
    return Status();
  });
}

Result<bool> StatesAnyJoin(const Graph& graph, PathId path, Range joins) {
  bool found = false;
  WEFT_TRY(ForEachStatedJoin(graph, path, joins, [&](std::string_view text, uint64_t) {
    found = found || IsStatedJoin(text);
    return Status();
  }));
  return found;
}

Status WriteConformingOverlaps(const Document& document, const PathRun& run, OverlapList& list) {
  const Graph& graph = document.graph();
  const Range joins{run.steps.begin, run.steps.end - 1};
  bool binding = run.record.stated_join_count() + 1 == run.record.step_count() && joins.size() > 0;
  if (binding) {
    WEFT_ASSIGN(binding, StatesAnyJoin(graph, run.path, joins));
  }
  if (!binding) return list.Repeat("*", 1);
  uint64_t next = joins.begin;
  return ForEachStatedJoin(graph, run.path, joins, [&](std::string_view text, uint64_t count) {
    next += count;
    if (IsStatedJoin(text) || (text == "." && document.dialect().version == "1.2")) {
      return list.Repeat(text, count);
    }
    return AddComputedJoins(graph, run.path, {next - count, next}, list);
  });
}

}  // namespace

Status WritePathOverlaps(const Document& document, const PathRun& run) {
  OverlapList list(document.job().output);
  if (!document.dialect().verbatim) return WriteConformingOverlaps(document, run, list);
  if (FindHint(run.record.hints(), kNoOverlapHint)) return {};
  if (run.record.stated_join_count() == 0) return list.Repeat("*", 1);
  return ForEachStatedJoin(
      document.graph(), run.path, {0, run.record.stated_join_count()},
      [&](std::string_view text, uint64_t count) { return list.Repeat(text, count); });
}

}  // namespace weft::gfa
