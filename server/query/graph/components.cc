#include "server/query/graph/components.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <optional>
#include <span>

#include "server/query/graph/disjoint_sets.h"
#include "server/query/graph/queries.h"
#include "server/query/graph/row_parts.h"
#include "storage/read/segment_reader.h"

namespace weft::topology {
namespace {

// Joins a segment to its neighbours, and counts its dead ends.
Result<uint8_t> JoinNeighbors(SegmentReader& reader, const SegmentNumbers& numbers, uint32_t number,
                              bool ignore_gaps, DisjointSets& sets) {
  uint8_t dead_ends = 0;
  for (const bool reverse : {false, true}) {
    WEFT_ASSIGN(const std::span<const Arc> arcs, reader.Arcs({numbers.IdOf(number), reverse}));
    bool dead = true;
    for (const Arc& arc : arcs) {
      if (ignore_gaps && arc.kind == ArcKind::kGap) continue;
      dead = dead && arc.kind == ArcKind::kOther;
      const uint32_t neighbor = numbers.NumberOf(arc.to.segment());
      if (neighbor != SegmentNumbers::kOutside) sets.Join(number, neighbor);
    }
    if (dead) ++dead_ends;
  }
  return dead_ends;
}

// The segment numbers of every component, one component after another.
class MemberLists {
 public:
  explicit MemberLists(const Components& components)
      : starts_(components.all.size() + 1), members_(components.of_segment.size()) {
    for (const uint32_t component : components.of_segment) ++starts_[component];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (auto number = static_cast<uint32_t>(members_.size()); number-- > 0;)
      members_[--starts_[components.of_segment[number]]] = number;
  }

  std::span<const uint32_t> Of(uint32_t component) const {
    return {members_.data() + starts_[component], members_.data() + starts_[component + 1]};
  }

 private:
  std::vector<uint32_t> starts_;
  std::vector<uint32_t> members_;
};

// Emits `row` as often as it takes to list the members.
Status EmitMembers(SegmentReader& reader, const SegmentNumbers& numbers,
                   std::span<const uint32_t> members, v1::ComponentsRow& row,
                   Visitor<const v1::ComponentsRow&> emit) {
  constexpr size_t kFramingBytes = 4;
  size_t bytes = 0;
  for (const uint32_t number : members) {
    WEFT_ASSIGN(const bool placeholder, reader.Has(numbers.IdOf(number), kPlaceholder));
    if (placeholder) continue;
    if (bytes > kMaxRowBytes / 2) {
      WEFT_TRY(emit(row));
      row.clear_members();
      bytes = 0;
    }
    WEFT_ASSIGN(const std::string_view name, reader.Name(numbers.IdOf(number)));
    row.add_members()->assign(name);
    bytes += name.size() + kFramingBytes;
  }
  return emit(row);
}

std::vector<uint32_t> LargestFirst(const std::vector<Component>& components) {
  std::vector<uint32_t> order(components.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](uint32_t index) { return components[index].segments == 0; });
  std::ranges::stable_sort(order, std::greater(), [&](uint32_t index) {
    return std::pair(components[index].bases, components[index].segments);
  });
  return order;
}

}  // namespace

Result<Components> FindComponents(QueryContext& context, const SegmentNumbers& numbers,
                                  bool ignore_gaps) {
  SegmentReader reader(context.graph());
  DisjointSets sets(numbers.size());
  std::vector<uint8_t> dead_ends(numbers.size());
  for (uint32_t number = 0; number < numbers.size(); ++number) {
    WEFT_TRY(context.Poll());
    WEFT_ASSIGN(dead_ends[number], JoinNeighbors(reader, numbers, number, ignore_gaps, sets));
  }
  Components components{.of_segment = std::move(sets).Label()};
  for (uint32_t number = 0; number < numbers.size(); ++number) {
    WEFT_TRY(context.Poll());
    if (components.of_segment[number] == components.all.size()) components.all.emplace_back();
    const SegmentId id = numbers.IdOf(number);
    WEFT_ASSIGN(const bool placeholder, reader.Has(id, kPlaceholder));
    if (placeholder) continue;
    WEFT_ASSIGN(const uint64_t length, reader.Length(id));
    Component& component = components.all[components.of_segment[number]];
    if (component.segments == 0 || length > component.longest_length) {
      component.longest = id;
      component.longest_length = length;
    }
    ++component.segments;
    component.bases += length;
    component.dead_ends += dead_ends[number];
  }
  return components;
}

}  // namespace weft::topology

namespace weft {

Status QueryComponents(QueryContext& context, const v1::ComponentsRequest& request,
                       Visitor<const v1::ComponentsRow&> emit) {
  using namespace topology;
  WEFT_ASSIGN(const auto subgraph, Subgraph::Select(context, request.selection()));
  const SegmentNumbers numbers(*subgraph);
  WEFT_ASSIGN(const Components components, FindComponents(context, numbers, request.ignore_gaps()));
  std::optional<MemberLists> members;
  if (request.with_members()) members.emplace(components);
  SegmentReader reader(context.graph());
  v1::ComponentsRow row;
  for (const uint32_t index : LargestFirst(components.all)) {
    const Component& component = components.all[index];
    row.set_component(row.component() + 1);
    row.set_segments(component.segments);
    row.set_bases(component.bases);
    row.set_dead_ends(component.dead_ends);
    WEFT_ASSIGN(*row.mutable_longest_segment(), reader.Name(component.longest));
    row.clear_members();
    WEFT_TRY(members ? EmitMembers(reader, numbers, members->Of(index), row, emit) : emit(row));
  }
  return {};
}

}  // namespace weft
