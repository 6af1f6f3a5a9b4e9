// The records that are stored as messages: all but segments and links. They are numbered by kind,
// from 0, in source order.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "storage/encoding/keys.h"
#include "storage/model/record_kinds.h"
#include "storage/model/visitor.h"
#include "storage/read/graph.h"

namespace weft {

using RecordNumbers = std::vector<uint64_t>;  // Ascending and distinct.

// How many numbers a kind has. For edges this leaves out links, which edge_reader.h includes.
uint64_t RecordCount(const Graph& graph, v1::RecordKind kind);

// The records of a kind with that name. For paths see paths.h.
Result<RecordNumbers> FindByName(const Graph& graph, v1::RecordKind kind, std::string_view name);
// The groups with a member of that kind, other than a segment, and name.
Result<RecordNumbers> FindGroupsOf(const Graph& graph, v1::RecordKind kind, std::string_view name);
// The constraints that refer to a relation.
Result<RecordNumbers> FindConstraintsOf(const Graph& graph, std::string_view relation);

// Which ends of an edge, gap or constraint to look at. To find those with both ends in a set, the
// first is enough, and spares reading all that a hub is the second end of.
enum class Ends : uint8_t { kEither, kFirst };

// The records that name any of `segments`, which must ascend, in that role. Groups that have a path
// are not indexed.
Result<RecordNumbers> FindBySegments(const Graph& graph, SegmentRole role,
                                     std::span<const SegmentId> segments,
                                     Ends ends = Ends::kEither);
// The placements (kHost) or features (kFeature) of a segment that overlap `range`. One with an
// empty interval counts if it lies within the range or at its start.
Result<RecordNumbers> FindOverlapping(const Graph& graph, SegmentRole role, SegmentId segment,
                                      Range range);

// The untyped form of the functions below. Each record is parsed into `record`, then visited.
Status ScanRecords(const Graph& graph, v1::RecordKind kind, Range numbers,
                   google::protobuf::MessageLite& record, Visitor<uint64_t> visit);
Status FetchRecords(const Graph& graph, v1::RecordKind kind, std::span<const uint64_t> numbers,
                    google::protobuf::MessageLite& record, Visitor<uint64_t> visit);

// Visits number and record: all of a kind, those in a range, or those listed.
template <typename Record>
Status ForEachRecord(const Graph& graph, Range numbers, Visitor<uint64_t, const Record&> visit) {
  Record record;
  return ScanRecords(graph, kKindOf<Record>, numbers, record,
                     [&](uint64_t number) { return visit(number, record); });
}
template <typename Record>
Status ForEachRecord(const Graph& graph, Visitor<uint64_t, const Record&> visit) {
  return ForEachRecord<Record>(graph, Range{0, RecordCount(graph, kKindOf<Record>)}, visit);
}
template <typename Record>
Status ForEachRecord(const Graph& graph, std::span<const uint64_t> numbers,
                     Visitor<uint64_t, const Record&> visit) {
  Record record;
  return FetchRecords(graph, kKindOf<Record>, numbers, record,
                      [&](uint64_t number) { return visit(number, record); });
}

template <typename Record>
Result<Record> ReadRecord(const Graph& graph, uint64_t number) {
  Record record;
  WEFT_TRY(FetchRecords(graph, kKindOf<Record>, {&number, 1}, record,
                        [](uint64_t) { return Status(); }));
  return record;
}

}  // namespace weft
