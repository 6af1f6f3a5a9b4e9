#include "server/query/constraint/filters.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "server/query/layout/nested.h"
#include "server/query/select/region.h"
#include "server/query/select/segment_set.h"
#include "storage/model/text.h"

namespace weft::constraint {
namespace {

template <typename T>
void SortAndDeduplicate(std::vector<T>& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

Status UnknownRelation(const Graph& graph, const std::string& name) {
  constexpr uint64_t kMostCompared = 1000;
  std::vector<std::string> known;
  const Range numbers = {0, std::min(kMostCompared, graph.info().counts().relations())};
  WEFT_TRY(ForEachRecord<v1::Relation>(graph, numbers, [&](uint64_t, const v1::Relation& each) {
    known.push_back(each.name());
    return Status();
  }));
  std::string message = fmt::format("no relation is named \"{}\"", Excerpt(name));
  const char* separator = "; the nearest names are ";
  for (const std::string& near : NearestNames(name, std::move(known))) {
    message.append(std::exchange(separator, ", ")).append(Excerpt(near));
  }
  return Status::NotFound(message);
}

}  // namespace

void Chosen::KeepOnly(RecordNumbers numbers) {
  if (numbers_) {
    std::erase_if(numbers,
                  [&](uint64_t each) { return !std::ranges::binary_search(*numbers_, each); });
  }
  numbers_ = std::move(numbers);
}

Status Chosen::KeepNaming(const Graph& graph, SegmentRole role, std::vector<SegmentId> segments) {
  SortAndDeduplicate(segments);
  WEFT_ASSIGN(RecordNumbers numbers, FindBySegments(graph, role, segments));
  KeepOnly(std::move(numbers));
  return {};
}

Status Chosen::KeepNaming(const Graph& graph, SegmentRole role, const Names& segments) {
  if (segments.empty()) return {};
  std::vector<SegmentId> ids;
  for (const std::string& name : segments) {
    WEFT_ASSIGN(ids.emplace_back(), graph.RequireSegment(name));
  }
  return KeepNaming(graph, role, std::move(ids));
}

Status Chosen::KeepUnder(const Graph& graph, const Names& relations) {
  if (relations.empty()) return {};
  RecordNumbers all;
  for (const std::string& name : relations) {
    WEFT_ASSIGN(const RecordNumbers numbers, FindConstraintsOf(graph, name));
    WEFT_ASSIGN(const RecordNumbers defined, FindByName(graph, v1::RECORD_KIND_RELATION, name));
    if (numbers.empty() && defined.empty()) return UnknownRelation(graph, name);
    all.insert(all.end(), numbers.begin(), numbers.end());
  }
  SortAndDeduplicate(all);
  KeepOnly(std::move(all));
  return {};
}

Result<NamedLayouts> FindLayouts(QueryContext& context, const Names& names) {
  NamedLayouts layouts;
  SegmentSet placed(context.graph());
  const auto collect = [&](const PlacedPiece& piece) {
    if (piece.segment) placed.Insert(*piece.segment);
    return Status();
  };
  RegionResolver resolver(context);
  v1::Region region;
  for (const std::string& name : names) {
    region.set_text(name);
    WEFT_ASSIGN(const ResolvedRegion resolved, resolver.Resolve(region));
    for (const PathWindow& window : resolved.paths) {
      layouts.axes.insert({true, window.path});
      WEFT_TRY(ForEachPlacedPiece(context, window, 0, collect));
    }
    if (!resolved.segment) continue;
    SegmentWindow window = *resolved.segment;
    WEFT_ASSIGN(const bool has_layout, HasLayout(context.graph(), window.segment));
    if (!has_layout) {
      return Status::NotFound(fmt::format(
          "nothing is placed on segment \"{}\"; name a contig, reference or path", Excerpt(name)));
    }
    // Reads may hang over a contig's end.
    if (resolved.whole) window.range.end = kMaxCoordinate;
    layouts.axes.insert({false, window.segment});
    WEFT_TRY(ForEachPlacedPiece(context, window, 0, collect));
  }
  layouts.segments = placed.Ids();
  return layouts;
}

Result<const v1::Relation*> RelationCache::Of(const v1::Constraint& constraint) {
  if (constraint.relation().empty()) return nullptr;
  const auto [entry, unread] = relations_.try_emplace(constraint.relation());
  std::optional<v1::Relation>& relation = entry->second;
  if (unread) {
    WEFT_ASSIGN(const RecordNumbers numbers,
                FindByName(graph_, v1::RECORD_KIND_RELATION, constraint.relation()));
    if (!numbers.empty()) {
      WEFT_ASSIGN(relation, ReadRecord<v1::Relation>(graph_, numbers.front()));
    }
  }
  return relation ? &*relation : nullptr;
}

}  // namespace weft::constraint
