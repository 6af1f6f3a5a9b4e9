#include "server/query/path/walks.h"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <string_view>

#include "storage/model/graph_sink.h"
#include "storage/model/text.h"
#include "storage/read/segment_reader.h"

namespace weft {
namespace {

// ">a<b>c"
std::vector<NamedStep> SplitArrowWalk(std::string_view text) {
  std::vector<NamedStep> steps;
  while (!text.empty()) {
    const size_t end = std::min(text.find_first_of("<>", 1), text.size());
    steps.push_back({text.substr(1, end - 1), text.front() == '<'});
    text.remove_prefix(end);
  }
  return steps;
}

// "a+,b-;c+". Only a comma or semicolon after a sign separates, since names may hold them.
std::vector<NamedStep> SplitSignedWalk(std::string_view text) {
  std::vector<NamedStep> steps;
  size_t begin = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '+' && text[at] != '-') continue;
    if (at + 1 < text.size() && text[at + 1] != ',' && text[at + 1] != ';') continue;
    steps.push_back({text.substr(begin, at - begin), text[at] == '-'});
    begin = at + 2;
  }
  if (begin != text.size() + 1) steps.clear();
  return steps;
}

// The result refers to `walk`.
Result<std::vector<NamedStep>> NamedStepsOf(const v1::WalkInput& walk) {
  if (!walk.text().empty() && !walk.steps().empty())
    return Status::InvalidInput("give a walk as text or as steps, not as both");
  const std::string_view text = Trim(walk.text());
  const bool arrows = text.starts_with('>') || text.starts_with('<');
  std::vector<NamedStep> steps = arrows ? SplitArrowWalk(text) : SplitSignedWalk(text);
  for (const v1::OrientedSegment& step : walk.steps())
    steps.push_back({step.name(), step.reverse()});
  const auto unnamed = [](const NamedStep& step) { return step.name.empty(); };
  if (!steps.empty() && std::ranges::none_of(steps, unnamed)) return steps;
  return Status::InvalidInput(
      fmt::format("\"{}\" is not a walk; write it as '>a<b>c' or as a+,b-,c+", Excerpt(text)));
}

Result<std::string> SignedName(SegmentReader& segments, Handle handle) {
  WEFT_ASSIGN(const std::string_view name, segments.Name(handle.segment()));
  return Excerpt(name) + (handle.reverse() ? '-' : '+');
}

Result<int64_t> DistanceBetween(SegmentReader& segments, Handle from, Handle to) {
  WEFT_ASSIGN(const std::span<const Arc> arcs, segments.Arcs(from));
  const auto arc = std::ranges::lower_bound(arcs, to, {}, &Arc::to);
  if (arc != arcs.end() && arc->to == to && arc->kind != ArcKind::kOther) return arc->distance;
  WEFT_ASSIGN(const std::string first, SignedName(segments, from));
  WEFT_ASSIGN(const std::string second, SignedName(segments, to));
  return Status::NotFound(fmt::format("no edge or gap leads from {} to {}", first, second));
}

}  // namespace

Result<std::vector<Handle>> ReadWalk(QueryContext& context, const v1::WalkInput& walk) {
  WEFT_ASSIGN(const std::vector<NamedStep> steps, NamedStepsOf(walk));
  SegmentReader segments(context.graph());
  std::vector<Handle> handles;
  handles.reserve(steps.size());
  for (const NamedStep& step : steps) {
    WEFT_TRY(context.Poll());
    WEFT_ASSIGN(const SegmentId id, context.graph().RequireSegment(step.name));
    WEFT_ASSIGN(const bool placeholder, segments.Has(id, kPlaceholder));
    if (placeholder)
      return Status::NotFound(fmt::format("segment \"{}\" is never defined", Excerpt(step.name)));
    handles.emplace_back(id, step.reverse);
  }
  return handles;
}

Result<std::vector<PlacedStep>> PlaceWalk(const Graph& graph, std::span<const Handle> walk) {
  SegmentReader segments(graph);
  std::vector<PlacedStep> steps;
  steps.reserve(walk.size());
  for (const Handle handle : walk) {
    WEFT_ASSIGN(const uint64_t length, segments.Length(handle.segment()));
    uint64_t begin = 0;
    if (!steps.empty()) {
      const PlacedStep& last = steps.back();
      WEFT_ASSIGN(const int64_t distance, DistanceBetween(segments, last.handle, handle));
      const auto most_overlap = static_cast<int64_t>(std::min(last.offsets.size(), length));
      begin = last.offsets.end + static_cast<uint64_t>(std::max(distance, -most_overlap));
    }
    if (begin + length >= kMaxCoordinate)
      return Status::OutOfRange("the walk is longer than any coordinate can be");
    steps.push_back({handle, {begin, begin + length}});
  }
  return steps;
}

std::vector<Handle> ReversedWalk(std::span<const Handle> walk) {
  std::vector<Handle> reversed(walk.rbegin(), walk.rend());
  for (Handle& handle : reversed) handle = handle.Flipped();
  return reversed;
}

}  // namespace weft
