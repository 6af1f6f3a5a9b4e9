#include "storage/build/record_writer.h"

#include "storage/model/edges.h"
#include "storage/model/path_names.h"
#include "storage/model/record_kinds.h"

namespace weft {

template <typename Record>
Status RecordWriter::PutKind(PutEntry put) {
  Record record;
  return graph_.records.ForEach(
      kKindOf<Record>, record, [&](uint64_t number, std::string_view bytes) {
        number_ = number;
        if constexpr (requires { record.name(); })
          WEFT_TRY(AddByName(NameSpace::Of(kKindOf<Record>), record.name()));
        if constexpr (requires { this->Index(record); }) WEFT_TRY(Index(record));
        return put(RecordKey(kKindOf<Record>, number), bytes);
      });
}

// In the order of RecordKind.
Status RecordWriter::PutRecords(PutEntry put) {
  WEFT_TRY(PutKind<v1::Edge>(put));
  WEFT_TRY(PutKind<v1::Gap>(put));
  WEFT_TRY(PutPaths(put));
  WEFT_TRY(PutKind<v1::Placement>(put));
  WEFT_TRY(PutKind<v1::Group>(put));
  WEFT_TRY(PutKind<v1::Relation>(put));
  WEFT_TRY(PutKind<v1::Constraint>(put));
  WEFT_TRY(PutKind<v1::Feature>(put));
  WEFT_TRY(PutKind<v1::Map>(put));
  return PutKind<v1::Note>(put);
}

Status RecordWriter::PutPaths(PutEntry put) {
  v1::Path path;
  return graph_.records.ForEach(v1::RECORD_KIND_PATH, path, [&](uint64_t number, std::string_view) {
    number_ = number;
    const SpooledPath& spooled = graph_.paths.paths()[number];
    path.set_length(measures_[number].length);
    path.set_step_count(spooled.step_count);
    path.set_stated_join_count(spooled.join_count);
    if (path.kind() == v1::Path::KIND_NAMED) path.clear_start();
    CompletePathNames(path);
    WEFT_TRY(AddByName(NameSpace::OfPaths(PathField::kName), path.name()));
    WEFT_TRY(AddByName(NameSpace::OfPaths(PathField::kBaseName), path.base_name()));
    WEFT_TRY(AddByName(NameSpace::OfPaths(PathField::kContig), path.contig()));
    WEFT_TRY(AddByName(NameSpace::OfPaths(PathField::kSample), path.sample()));
    return put(RecordKey(v1::RECORD_KIND_PATH, number), path.SerializeAsString());
  });
}

Status RecordWriter::Index(const v1::Edge& edge) {
  return AddByEnds(SegmentRole::kEdge, edge.first().name(), edge.second().name());
}

Status RecordWriter::Index(const v1::Gap& gap) {
  return AddByEnds(SegmentRole::kGap, gap.first().name(), gap.second().name());
}

Status RecordWriter::Index(const v1::Placement& placement) {
  WEFT_TRY(
      AddBySegment(SegmentRole::kHost, IdOf(placement.segment()), ToRange(placement.interval())));
  return PlacesSegment(placement) ? AddBySegment(SegmentRole::kRead, IdOf(placement.read()))
                                  : Status();
}

Status RecordWriter::Index(const v1::Group& group) {
  for (const v1::Group::Member& member : group.members()) {
    if (member.kind() != v1::RECORD_KIND_SEGMENT) {
      WEFT_TRY(AddByName(NameSpace::OfMembers(member.kind()), member.name()));
    } else if (member.following() > 0) {
      const uint64_t first = IdOf(member.name());
      if (member.following() >= tiling_.segment_count() - first)
        return Status::InvalidInput("a group's run of members passes the last segment");
      WEFT_TRY(AddBySegment(SegmentRole::kMember, IndexEntry::kIdAxis,
                            {first, first + member.following() + 1}));
    } else if (!group.has_path()) {
      WEFT_TRY(AddBySegment(SegmentRole::kMember, IdOf(member.name())));
    }
  }
  return {};
}

Status RecordWriter::Index(const v1::Constraint& constraint) {
  WEFT_TRY(AddByName(NameSpace::OfRelationUses(), constraint.relation()));
  return AddByEnds(SegmentRole::kConstraint, constraint.first(), constraint.second());
}

Status RecordWriter::Index(const v1::Feature& feature) {
  return AddBySegment(SegmentRole::kFeature, IdOf(feature.segment()), ToRange(feature.interval()));
}

Status RecordWriter::AddBySegment(SegmentRole role, SegmentId segment, Range range) {
  std::string value;
  if (range.size() > 0) PutVarint(range.size(), value);
  return by_segment_.Add(
      IndexEntry{role, segment, IndexEntry::SizeClassOf(range.size()), range.begin, number_}.Key(),
      value);
}

Status RecordWriter::AddByEnds(SegmentRole role, std::string_view first, std::string_view second) {
  WEFT_TRY(AddBySegment(role, IdOf(first)));
  return by_segment_.Add(IndexEntry{role, IdOf(second), IndexEntry::kSecondEnd, 0, number_}.Key(),
                         {});
}

Status RecordWriter::AddByName(NameSpace space, std::string_view name) {
  return name.empty() ? Status() : by_name_.Add(RecordNameKey(space, name, number_), {});
}

}  // namespace weft
