// Where importers put records.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/handle.h"
#include "storage/model/record_kinds.h"
#include "storage/model/status.h"
#include "storage/model/visitor.h"
#include "weft/v1/model.pb.h"

namespace weft {

// One step of a path, before its segment has an id.
struct NamedStep {
  std::string_view name;
  bool reverse = false;
};

// Takes records in any order; a record may name a segment that comes later. Records of one kind
// keep their order. The sink holds a few words for each segment and edge in memory, and the rest
// on disk. When appending, it already holds the stored graph.
//
// Errors and warnings are reported at the Diagnostics' location at the time of the call. The sink
// itself reports: names that are too long or not UTF-8; a segment defined twice; an undefined
// segment, which becomes a placeholder, or is an error on a path; a link's overlap past a
// segment's end; a step with no edge or gap under it; a stated end against a path's length.
//
// Not thread-safe.
class GraphSink {
 public:
  virtual ~GraphSink() = default;

  // Segments

  // The id of `name`, assigned at first sight. It holds for this import only.
  virtual Result<SegmentId> Intern(std::string_view name) = 0;
  // Gives bases to the next AddSegment, AddPlainSegment or SupplyBases, in parts of any size.
  virtual Status AppendBases(std::string_view bases) = 0;
  // Forgets the bases appended for a segment that turned out to be unreadable.
  virtual void DiscardBases() = 0;
  // Defines a segment. Its bases are those appended, then `segment.bases`; if there are any, they
  // set the length. A placeholder may be added without a warning, and defined later.
  virtual Status AddSegment(const v1::Segment& segment) = 0;
  // The same, faster, for a segment with only appended bases or a length, and tag text.
  virtual Status AddPlainSegment(SegmentId id, std::optional<uint64_t> length,
                                 std::string_view tags) = 0;
  // Gives the appended bases to a segment that is, or will be, defined without any. If none is,
  // they define one, with the attributes and hints of `segment`.
  virtual Status SupplyBases(const v1::Segment& segment) = 0;
  // Number segments in the order of their definition, for formats in which that has a meaning.
  virtual void KeepSegmentOrder() = 0;

  // Edges and the rarer records

  // A dovetail with only an overlap (a CIGAR, "*", or empty if the source omits it) and tag text.
  // Far smaller and faster than an Edge, but links keep no order.
  virtual Status AddLink(Handle from, Handle to, std::string_view overlap,
                         std::string_view tags) = 0;
  // `edge.kind` and the intervals must be set: see edges.h.
  virtual Status Add(const v1::Edge& edge) = 0;
  virtual Status Add(const v1::Gap& gap) = 0;
  virtual Status Add(const v1::Placement& placement) = 0;
  virtual Status Add(const v1::Group& group) = 0;
  virtual Status Add(const v1::Relation& relation) = 0;
  virtual Status Add(const v1::Constraint& constraint) = 0;
  virtual Status Add(const v1::Feature& feature) = 0;
  virtual Status Add(const v1::Map& map) = 0;
  virtual Status Add(const v1::Note& note) = 0;

  // Paths, one at a time

  // Starts a path, and forgets one that was begun but not ended.
  virtual void BeginPath() = 0;
  virtual Status AddSteps(std::span<const Handle> steps) = 0;
  // Interns and adds. For long paths this is several times faster than one Intern a step.
  virtual Status AddNamedSteps(std::span<const NamedStep> steps) = 0;
  // The next step is reached over a gap.
  virtual Status AddJump() = 0;
  // States the next `count` junctions, from the first on: a CIGAR, a distance such as "10J", or
  // any other text, such as "*", to leave it to the edge or gap. The text is kept. It takes effect
  // only if the path states exactly one for each junction.
  virtual Status AddJoins(std::string_view text, uint64_t count) = 0;
  // Ends a path of at least one step. Set `kind`, and `name` or the sample, haplotype and contig;
  // `start` for all but a named path. The sink computes the rest.
  virtual Status EndPath(const v1::Path& path) = 0;

  // Files

  // Brackets the records of one file. EndSource fills in `source.spans`, unless no source was
  // begun.
  virtual void BeginSource() = 0;
  virtual void EndSource(v1::Source source) = 0;
  // The files ended so far, those of earlier imports included.
  virtual const std::vector<v1::Source>& sources() const = 0;

  // Reading back

  virtual std::optional<SegmentId> Find(std::string_view name) const = 0;
  // Valid until the next name is interned.
  virtual std::string_view Name(SegmentId id) const = 0;
  // Defined or supplied with bases, and no placeholder.
  virtual bool IsDefined(SegmentId id) const = 0;
  virtual std::optional<uint64_t> Length(SegmentId id) const = 0;
  virtual bool HasBases(SegmentId id) const = 0;
  // Requires HasBases and a range within the length.
  virtual Result<std::string> ReadBases(SegmentId id, Range range) = 0;
  // With its attributes and hints, but without bases.
  virtual Result<v1::Segment> ReadSegment(SegmentId id) = 0;
  // The segment that was the `number`th to be added, from 0. Requires number < Count(segment).
  virtual SegmentId SegmentAt(uint64_t number) const = 0;
  // Records added so far. Links are not counted.
  virtual uint64_t Count(v1::RecordKind kind) const = 0;
  // Every link so far: from, to, overlap.
  virtual Status ForEachLink(Visitor<Handle, Handle, std::string_view> visit) = 0;
  // Every record of a kind other than Segment, in order. `visit` may add records of other kinds.
  template <typename Record>
  Status ForEach(Visitor<const Record&> visit) {
    Record record;
    return ForEachRecord(kKindOf<Record>, record, [&] { return visit(record); });
  }

 protected:
  // Parses each record into `record` before calling `visit`.
  virtual Status ForEachRecord(v1::RecordKind kind, google::protobuf::MessageLite& record,
                               Visitor<> visit) = 0;
};

}  // namespace weft
