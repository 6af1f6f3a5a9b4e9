#include "storage/read/records.h"

#include <algorithm>

#include "storage/encoding/bytes.h"
#include "storage/read/name_lookup.h"

namespace weft {
namespace {

v1::RecordKind KindWithRole(SegmentRole role) {
  switch (role) {
    case SegmentRole::kEdge:
      return v1::RECORD_KIND_EDGE;
    case SegmentRole::kGap:
      return v1::RECORD_KIND_GAP;
    case SegmentRole::kConstraint:
      return v1::RECORD_KIND_CONSTRAINT;
    case SegmentRole::kHost:
    case SegmentRole::kRead:
      return v1::RECORD_KIND_PLACEMENT;
    case SegmentRole::kFeature:
      return v1::RECORD_KIND_FEATURE;
    case SegmentRole::kMember:
      return v1::RECORD_KIND_GROUP;
  }
  return v1::RECORD_KIND_UNSPECIFIED;
}

// The entries of the segment index for one role.
class IndexCursor {
 public:
  IndexCursor(const Store& store, SegmentRole role) : cursor_(store.NewCursor()), role_(role) {}

  Status Seek(SegmentId segment, uint8_t size_class = 0, uint64_t begin = 0) {
    return Settle(cursor_.Seek(IndexEntry{role_, segment, size_class, begin, 0}.Key()));
  }
  Status Next() { return Settle(cursor_.Next()); }

  bool valid() const { return valid_; }
  const IndexEntry& entry() const { return entry_; }
  uint64_t size() const { return ByteReader(cursor_.value()).Varint(); }

 private:
  Status Settle(const Result<bool>& moved) {
    valid_ = moved.ok() && *moved && entry_.Parse(cursor_.key()) && entry_.role == role_;
    return moved.status();
  }

  Cursor cursor_;
  SegmentRole role_;
  IndexEntry entry_;
  bool valid_ = false;
};

// In each size class, only intervals that start a little before `range` can reach into it.
Status CollectOverlapping(IndexCursor& cursor, SegmentId segment, Range range,
                          RecordNumbers& numbers) {
  constexpr uint8_t kLargestClass = 31;
  for (uint8_t size_class = 0; size_class <= kLargestClass;) {
    const uint64_t reach = uint64_t{1} << (2 * size_class);
    WEFT_TRY(cursor.Seek(segment, size_class, range.begin - std::min(range.begin, reach)));
    const IndexEntry& entry = cursor.entry();
    while (cursor.valid() && entry.segment == segment && entry.size_class == size_class &&
           entry.begin < range.end) {
      if (entry.begin + std::max<uint64_t>(cursor.size(), 1) > range.begin)
        numbers.push_back(entry.record);
      WEFT_TRY(cursor.Next());
    }
    if (!cursor.valid() || entry.segment != segment) break;
    size_class = std::max<uint8_t>(size_class + 1, entry.size_class);
  }
  return {};
}

Status CollectMemberRuns(IndexCursor& cursor, std::span<const SegmentId> segments,
                         RecordNumbers& numbers) {
  WEFT_TRY(cursor.Seek(IndexEntry::kIdAxis));
  if (!cursor.valid()) return {};
  for (size_t begin = 0, end = 1; begin < segments.size(); begin = end++) {
    while (end < segments.size() && segments[end] == segments[end - 1] + 1) ++end;
    WEFT_TRY(CollectOverlapping(cursor, IndexEntry::kIdAxis,
                                {segments[begin], uint64_t{segments[end - 1]} + 1}, numbers));
  }
  return {};
}

RecordNumbers SortedAndDistinct(RecordNumbers numbers) {
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return numbers;
}

// Reads records by number, stepping rather than seeking where they are consecutive.
class RecordCursor {
 public:
  RecordCursor(const Store& store, v1::RecordKind kind, Reuse reuse)
      : cursor_(store.NewCursor(reuse)), kind_(kind) {}

  Status Read(uint64_t number, google::protobuf::MessageLite& record) {
    const std::string key = RecordKey(kind_, number);
    WEFT_ASSIGN(const bool found, number == next_ ? cursor_.Next() : cursor_.Seek(key));
    if (!found || cursor_.key() != key) return Status::DataLoss("a record is missing");
    next_ = number + 1;
    const std::string_view value = cursor_.value();
    if (!record.ParseFromArray(value.data(), static_cast<int>(value.size())))
      return Status::DataLoss("a record is unreadable");
    return {};
  }

 private:
  Cursor cursor_;
  v1::RecordKind kind_;
  std::optional<uint64_t> next_;
};

}  // namespace

uint64_t RecordCount(const Graph& graph, v1::RecordKind kind) {
  const v1::Counts& counts = graph.info().counts();
  switch (kind) {
    case v1::RECORD_KIND_SEGMENT:
      return graph.segment_count();
    case v1::RECORD_KIND_EDGE:
      return counts.edges() - graph.info().links();
    case v1::RECORD_KIND_GAP:
      return counts.gaps();
    case v1::RECORD_KIND_PATH:
      return graph.path_count();
    case v1::RECORD_KIND_PLACEMENT:
      return counts.placements();
    case v1::RECORD_KIND_GROUP:
      return counts.groups();
    case v1::RECORD_KIND_RELATION:
      return counts.relations();
    case v1::RECORD_KIND_CONSTRAINT:
      return counts.constraints();
    case v1::RECORD_KIND_FEATURE:
      return counts.features();
    case v1::RECORD_KIND_MAP:
      return counts.maps();
    case v1::RECORD_KIND_NOTE:
      return counts.notes();
    default:
      return 0;
  }
}

Result<RecordNumbers> FindByName(const Graph& graph, v1::RecordKind kind, std::string_view name) {
  return LookUpName(graph.store(), NameSpace::Of(kind), name, RecordCount(graph, kind));
}

Result<RecordNumbers> FindGroupsOf(const Graph& graph, v1::RecordKind kind, std::string_view name) {
  return LookUpName(graph.store(), NameSpace::OfMembers(kind), name,
                    graph.info().counts().groups());
}

Result<RecordNumbers> FindConstraintsOf(const Graph& graph, std::string_view relation) {
  return LookUpName(graph.store(), NameSpace::OfRelationUses(), relation,
                    graph.info().counts().constraints());
}

Result<RecordNumbers> FindBySegments(const Graph& graph, SegmentRole role,
                                     std::span<const SegmentId> segments, Ends ends) {
  RecordNumbers numbers;
  if (segments.empty() || RecordCount(graph, KindWithRole(role)) == 0) return numbers;
  IndexCursor cursor(graph.store(), role);
  WEFT_TRY(cursor.Seek(segments.front()));
  for (const SegmentId segment : segments) {
    if (cursor.valid() && cursor.entry().segment < segment) WEFT_TRY(cursor.Seek(segment));
    while (cursor.valid() && cursor.entry().segment == segment) {
      if (ends == Ends::kFirst && cursor.entry().size_class == IndexEntry::kSecondEnd) break;
      numbers.push_back(cursor.entry().record);
      WEFT_TRY(cursor.Next());
    }
  }
  if (role == SegmentRole::kMember) WEFT_TRY(CollectMemberRuns(cursor, segments, numbers));
  return SortedAndDistinct(std::move(numbers));
}

Result<RecordNumbers> FindOverlapping(const Graph& graph, SegmentRole role, SegmentId segment,
                                      Range range) {
  RecordNumbers numbers;
  if (RecordCount(graph, KindWithRole(role)) == 0) return numbers;
  IndexCursor cursor(graph.store(), role);
  WEFT_TRY(CollectOverlapping(cursor, segment, range, numbers));
  return SortedAndDistinct(std::move(numbers));
}

Status ScanRecords(const Graph& graph, v1::RecordKind kind, Range numbers,
                   google::protobuf::MessageLite& record, Visitor<uint64_t> visit) {
  if (numbers.begin >= numbers.end) return {};
  constexpr uint64_t kLongScan = 10'000;
  RecordCursor cursor(graph.store(), kind,
                      numbers.size() < kLongScan ? Reuse::kLikely : Reuse::kUnlikely);
  for (uint64_t number = numbers.begin; number < numbers.end; ++number) {
    WEFT_TRY(cursor.Read(number, record));
    WEFT_TRY(visit(number));
  }
  return {};
}

Status FetchRecords(const Graph& graph, v1::RecordKind kind, std::span<const uint64_t> numbers,
                    google::protobuf::MessageLite& record, Visitor<uint64_t> visit) {
  if (numbers.empty()) return {};
  RecordCursor cursor(graph.store(), kind, Reuse::kLikely);
  for (const uint64_t number : numbers) {
    WEFT_TRY(cursor.Read(number, record));
    WEFT_TRY(visit(number));
  }
  return {};
}

}  // namespace weft
