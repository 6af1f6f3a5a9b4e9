#include "server/export/gfa/constraint_gaps.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "storage/model/edges.h"
#include "storage/read/segment_reader.h"

namespace weft::gfa {
namespace {

// What a relation says that a gap can say too.
struct Spacing {
  bool opposite = false;
  int64_t first_anchor = 0;
  int64_t second_anchor = 0;
  int64_t distance = 0;
};

int64_t Bounded(int64_t number) {
  constexpr auto kBound = static_cast<int64_t>(kMaxCoordinate - 1);
  return std::clamp(number, -kBound, kBound);
}

std::optional<Spacing> SpacingOf(const v1::Relation& relation) {
  using Item = v1::Relation::Item;
  const Item* distance = nullptr;
  std::optional<bool> opposite;
  for (const Item& item : relation.items()) {
    if (item.kind() == Item::KIND_DISTANCE) distance = &item;
    if (item.kind() == Item::KIND_SAME) opposite = false;
    if (item.kind() == Item::KIND_OPPOSITE) opposite = true;
  }
  if (distance == nullptr || !opposite) return std::nullopt;
  return Spacing{*opposite, Bounded(distance->a_anchor()), Bounded(distance->b_anchor()),
                 (Bounded(distance->distance().min()) + Bounded(distance->distance().max())) / 2};
}

// Bases between an anchor and the end of its segment that faces the gap.
Result<int64_t> BasesToGap(const Graph& graph, const std::string& name, int64_t anchor,
                           bool faces_with_end) {
  if (!faces_with_end) return anchor;
  WEFT_ASSIGN(const SegmentId id, graph.RequireSegment(name));
  WEFT_ASSIGN(const uint64_t length, SegmentReader(graph).Length(id));
  return static_cast<int64_t>(length) - anchor;
}

Result<v1::Gap> MakeGap(const Graph& graph, const v1::Constraint& constraint, Spacing spacing) {
  v1::Gap gap;
  gap.set_name(constraint.name());
  *gap.mutable_attributes() = constraint.attributes();
  SetOriented(constraint.first(), false, *gap.mutable_first());
  SetOriented(constraint.second(), spacing.opposite, *gap.mutable_second());
  if (constraint.pairing() == v1::Constraint::PAIRING_SOLID && !spacing.opposite) {
    gap.mutable_first()->Swap(gap.mutable_second());
    std::swap(spacing.first_anchor, spacing.second_anchor);
  }
  WEFT_ASSIGN(const int64_t before,
              BasesToGap(graph, gap.first().name(), spacing.first_anchor, true));
  WEFT_ASSIGN(const int64_t after,
              BasesToGap(graph, gap.second().name(), spacing.second_anchor, spacing.opposite));
  gap.set_distance(Bounded(spacing.distance - before - after));
  return gap;
}

}  // namespace

Status ForEachConstraintGap(const Subgraph& subgraph, Losses& losses,
                            Visitor<const v1::Gap&> visit) {
  if (subgraph.graph().info().counts().constraints() == 0) return {};
  absl::flat_hash_map<std::string, Spacing> spacings;
  WEFT_TRY(subgraph.ForEachRelation([&](const v1::Relation& relation) {
    if (const std::optional<Spacing> spacing = SpacingOf(relation)) {
      spacings.emplace(relation.name(), *spacing);
    }
    return Status();
  }));
  absl::flat_hash_set<std::pair<std::string, std::string>> restated;
  WEFT_TRY(subgraph.ForEachGap([&](const v1::Gap& gap) {
    if (gap.derived()) restated.emplace(std::minmax(gap.first().name(), gap.second().name()));
    return Status();
  }));
  return subgraph.ForEachConstraint([&](const v1::Constraint& constraint) {
    if (constraint.derived()) return Status();
    const auto spacing = spacings.find(constraint.relation());
    losses.Add(spacing == spacings.end() ? "constraints" : "constraint bounds");
    if (spacing == spacings.end() || restated.contains(std::pair<std::string, std::string>(
                                         std::minmax(constraint.first(), constraint.second())))) {
      return Status();
    }
    WEFT_ASSIGN(const v1::Gap gap, MakeGap(subgraph.graph(), constraint, spacing->second));
    return visit(gap);
  });
}

}  // namespace weft::gfa
