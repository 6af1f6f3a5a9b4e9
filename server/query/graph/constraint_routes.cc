#include "server/query/graph/constraint_routes.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "server/query/constraint/relation.h"
#include "server/query/layout/projection.h"
#include "storage/model/text.h"
#include "storage/read/records.h"

namespace weft::topology {
namespace {

// Where a constrained segment lies on one strand of a segment that walks can pass.
struct Foothold {
  Handle host;
  int64_t host_length = 0;
  AxisPosition position;
};

struct Demands {
  v1::Constraint constraint;
  std::optional<v1::Relation> relation;
  const v1::Relation::Bounds* insert = nullptr;

  Verdict Judge(const AxisPosition& first, const AxisPosition& second) const {
    return JudgeConstraint(constraint, relation ? &*relation : nullptr, insert, first, second)
        .verdict;
  }
};

Result<uint64_t> FindConstraint(const Graph& graph, std::string_view id) {
  WEFT_ASSIGN(const RecordNumbers named, FindByName(graph, v1::RECORD_KIND_CONSTRAINT, id));
  if (named.size() == 1) return named.front();
  if (named.size() > 1) {
    return Status::InvalidInput(
        fmt::format("{} constraints are named \"{}\"; give a number instead, such as {}",
                    named.size(), Excerpt(id), named.front()));
  }
  const uint64_t count = RecordCount(graph, v1::RECORD_KIND_CONSTRAINT);
  if (const auto number = ParseUnsigned(id); number && *number < count) return *number;
  return Status::NotFound(fmt::format(
      "no constraint has the name or number \"{}\"; the graph has {}, numbered from 0, which "
      "`weft constraints` lists",
      Excerpt(id), count));
}

Result<Demands> ReadDemands(const Graph& graph, std::string_view id,
                            const v1::Relation::Bounds* insert) {
  Demands demands{.insert = insert};
  WEFT_ASSIGN(const uint64_t number, FindConstraint(graph, id));
  WEFT_ASSIGN(demands.constraint, ReadRecord<v1::Constraint>(graph, number));
  if (demands.constraint.relation().empty()) return demands;
  WEFT_ASSIGN(const RecordNumbers relations,
              FindByName(graph, v1::RECORD_KIND_RELATION, demands.constraint.relation()));
  if (!relations.empty()) {
    WEFT_ASSIGN(demands.relation, ReadRecord<v1::Relation>(graph, relations.front()));
  }
  return demands;
}

// Adds both strands of `host`, unless no walk can touch it.
Status AddFootholds(SegmentReader& reader, SegmentId host, const Position& on_host,
                    std::vector<Foothold>& footholds) {
  std::vector<Arc> arcs;
  for (const bool reverse : {false, true}) {
    if (arcs.empty()) WEFT_TRY(ReadWalkableArcs(reader, {host, reverse}, arcs));
  }
  if (arcs.empty()) return {};
  WEFT_ASSIGN(const uint64_t host_length, reader.Length(host));
  const auto length = static_cast<int64_t>(host_length);
  const auto begin = static_cast<int64_t>(on_host.interval.begin);
  const auto end = static_cast<int64_t>(on_host.interval.end);
  const auto clipped = static_cast<int64_t>(on_host.read_interval.value_or(Range()).begin);
  footholds.push_back({{host, false}, length, {begin, end, on_host.reverse, clipped}});
  footholds.push_back(
      {{host, true}, length, {length - end, length - begin, !on_host.reverse, clipped}});
  return {};
}

Result<std::vector<Foothold>> FindFootholds(QueryContext& context, std::string_view name,
                                            SearchBudget& budget) {
  struct Placed {
    SegmentId host;
    Position position;
    uint64_t depth;
  };
  const Graph& graph = context.graph();
  SegmentReader reader(graph);
  WEFT_ASSIGN(const SegmentId id, graph.RequireSegment(name));
  WEFT_ASSIGN(const uint64_t own_length, reader.Length(id));
  std::vector<Foothold> footholds;
  for (std::vector<Placed> pending = {{id, {{0, own_length}}, 0}}; !pending.empty();) {
    const Placed placed = std::move(pending.back());
    pending.pop_back();
    WEFT_TRY(context.limits().nesting_depth.Check(placed.depth));
    WEFT_TRY(AddFootholds(reader, placed.host, placed.position, footholds));
    WEFT_ASSIGN(const uint64_t length, reader.Length(placed.host));
    WEFT_ASSIGN(const RecordNumbers above,
                FindBySegments(graph, SegmentRole::kRead, {&placed.host, 1}));
    WEFT_TRY(ForEachRecord<v1::Placement>(graph, above, [&](uint64_t, const v1::Placement& record) {
      WEFT_ASSIGN(const SegmentId host, graph.RequireSegment(record.segment()));
      std::optional<Position> position = Position::Of(record);
      if (placed.depth > 0) position = Projection(*position, length).ToHost(placed.position);
      if (position) pending.push_back({host, *std::move(position), placed.depth + 1});
      return budget.Spend();
    }));
  }
  return footholds;
}

int64_t WithinReach(int64_t number) { return std::clamp(number, -kFarthest, kFarthest); }

// The points of a segment that a verdict can depend on: its ends and its anchors.
std::vector<int64_t> PointsOf(const AxisPosition& position, const std::vector<int64_t>& anchors) {
  std::vector<int64_t> points = {position.begin, position.end};
  points.reserve(points.size() + anchors.size());
  for (const int64_t anchor : anchors) {
    const int64_t inward = AddLengths(WithinReach(anchor), -position.clipped);
    points.push_back(position.reverse ? AddLengths(position.end, -inward)
                                      : AddLengths(position.begin, inward));
  }
  return points;
}

// Every test compares the way from a point of one segment to a point of the other with a bound. So
// as `second` is shifted, the verdict can change only at these shifts, which ascend.
Result<std::vector<int64_t>> TurningShifts(const Demands& demands, const AxisPosition& first,
                                           const AxisPosition& second, SearchBudget& budget) {
  std::vector<int64_t> shifts;
  const auto add = [&](const v1::Relation::Bounds& bounds, const std::vector<int64_t>& first_points,
                       const std::vector<int64_t>& second_points) {
    for (const int64_t limit : {WithinReach(bounds.min()), WithinReach(bounds.max())}) {
      for (const int64_t p : first_points) {
        for (const int64_t q : second_points) {
          for (const int64_t bound : {limit - 1, limit, limit + 1}) {
            shifts.push_back(AddLengths(AddLengths(p, -q), bound));
            shifts.push_back(AddLengths(AddLengths(p, -q), -bound));
          }
        }
      }
    }
  };
  add({}, PointsOf(first, {}), PointsOf(second, {}));
  if (demands.insert != nullptr) add(*demands.insert, PointsOf(first, {0}), PointsOf(second, {0}));
  const v1::Relation& relation =
      demands.relation ? *demands.relation : v1::Relation::default_instance();
  for (const v1::Relation::Item& item : relation.items()) {
    WEFT_TRY(budget.Spend());
    for (const v1::Relation::Bounds* bounds : {&item.a_offset(), &item.b_offset(), &item.offset(),
                                               &item.overlap_length(), &item.distance()})
      add(*bounds, PointsOf(first, {item.a_anchor()}), PointsOf(second, {item.b_anchor()}));
  }
  std::ranges::sort(shifts);
  shifts.erase(std::unique(shifts.begin(), shifts.end()), shifts.end());
  return shifts;
}

// Adds a search for each stretch of distances between the hosts. Sets `doubtful` if one of them
// only fails to violate the constraint.
Status AddSearches(const Demands& demands, const Foothold& from, const Foothold& to,
                   SearchBudget& budget, std::vector<RouteEnds>& searches, bool& doubtful) {
  // The first host ends at 0, so the shift of the second is the distance.
  AxisPosition first = from.position;
  first.begin -= from.host_length;
  first.end -= from.host_length;
  WEFT_ASSIGN(std::vector<int64_t> shifts, TurningShifts(demands, first, to.position, budget));
  const int64_t nearest = -std::max(from.host_length, to.host_length);
  std::erase_if(shifts, [&](int64_t shift) { return shift <= nearest; });
  shifts.insert(shifts.begin(), nearest);
  bool open = false;
  for (const int64_t shift : shifts) {
    WEFT_TRY(budget.Spend());
    AxisPosition second = to.position;
    second.begin += shift;
    second.end += shift;
    const Verdict verdict = demands.Judge(first, second);
    doubtful = doubtful || verdict == Verdict::kUndetermined;
    if (open == (verdict != Verdict::kViolated)) continue;
    open = !open;
    if (open) {
      searches.push_back({{from.host.segment(), from.host.reverse()},
                          {to.host.segment(), to.host.reverse()},
                          {.min = shift}});
    } else {
      searches.back().window.max = shift - 1;
    }
  }
  return {};
}

}  // namespace

Result<std::vector<RouteEnds>> EndsThatSatisfy(QueryContext& context, std::string_view id,
                                               const v1::Relation::Bounds* insert,
                                               SearchBudget& budget) {
  WEFT_ASSIGN(const Demands demands, ReadDemands(context.graph(), id, insert));
  WEFT_ASSIGN(const auto firsts, FindFootholds(context, demands.constraint.first(), budget));
  WEFT_ASSIGN(const auto seconds, FindFootholds(context, demands.constraint.second(), budget));
  std::vector<RouteEnds> searches;
  bool doubtful = false;
  // A walk that meets the second before the first is the reverse of one of these.
  for (const Foothold& from : firsts) {
    for (const Foothold& to : seconds)
      WEFT_TRY(AddSearches(demands, from, to, budget, searches, doubtful));
  }
  if (doubtful) {
    context.Warn("undetermined-constraint",
                 fmt::format("constraint {} cannot be judged in full, so its walks are those that "
                             "do not violate it; for a read pair, give --insert",
                             Excerpt(id)));
  }
  return searches;
}

}  // namespace weft::topology
