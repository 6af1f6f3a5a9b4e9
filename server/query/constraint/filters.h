// Which constraints and gaps a request is about.
#pragma once

#include <absl/container/node_hash_map.h>

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "server/query/constraint/locator.h"
#include "server/query/context.h"
#include "storage/read/records.h"

namespace weft::constraint {

using Names = google::protobuf::RepeatedPtrField<std::string>;

// The records of one kind that pass every filter so far.
class Chosen {
 public:
  void KeepOnly(RecordNumbers numbers);
  // `role` is kConstraint or kGap.
  Status KeepNaming(const Graph& graph, SegmentRole role, std::vector<SegmentId> segments);
  // These two keep all if there are no names, and fail with NotFound for an unknown one.
  Status KeepNaming(const Graph& graph, SegmentRole role, const Names& segments);
  Status KeepUnder(const Graph& graph, const Names& relations);

  template <typename Record>
  Status ForEach(const Graph& graph, Visitor<uint64_t, const Record&> visit) const {
    return numbers_ ? ForEachRecord<Record>(graph, *numbers_, visit)
                    : ForEachRecord<Record>(graph, visit);
  }

 private:
  std::optional<RecordNumbers> numbers_;  // Absent for all.
};

struct NamedLayouts {
  std::set<Axis> axes;
  std::vector<SegmentId> segments;  // Placed on them, at any depth.
};
// Each name is read as a region. Fails with NotFound for a segment that has no layout.
Result<NamedLayouts> FindLayouts(QueryContext& context, const Names& names);

// Reads each relation once.
class RelationCache {
 public:
  explicit RelationCache(const Graph& graph) : graph_(graph) {}

  // Null if the constraint names none, or one that is not defined. Lives as long as the cache.
  Result<const v1::Relation*> Of(const v1::Constraint& constraint);

 private:
  const Graph& graph_;
  absl::node_hash_map<std::string, std::optional<v1::Relation>> relations_;
};

}  // namespace weft::constraint
