// What a SAM line needs to know beyond its own placement: the references, and each read's mate.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/export/writer.h"
#include "storage/read/segment_reader.h"

namespace weft::sam {

struct Reference {
  SegmentId segment = 0;
  std::string name;  // As SAM has it.
  uint64_t length = 0;
  std::string description;  // Further fields of its @SQ line, each with a tab in front.
  bool listed = false;      // By an imported @SQ line, whose length holds.
};

// Where a line puts its read.
struct Locus {
  static constexpr uint32_t kNowhere = UINT32_MAX;

  Range interval;
  int64_t five_prime = 0;  // Where the whole read would start, clipped bases included.
  uint32_t reference = kNowhere;
  bool reverse = false;
  bool aligned = false;
};

struct Mate {
  SegmentId other = 0;
  bool first = false;
  bool solid = false;
  // The index of the relation that bounds the insert, or -1.
  int32_t insert = -1;
  // The length of the start of the first read's name that is the template's name.
  uint32_t stem = 0;
};

class Survey {
 public:
  explicit Survey(const ExportJob& job) : job_(job), reader_(job.subgraph.graph()) {}

  Status Run();

  const std::vector<Reference>& references() const { return references_; }
  bool IsReference(SegmentId segment) const { return reference_indexes_.contains(segment); }
  Result<std::optional<SegmentId>> ReadOf(const v1::Placement& placement) const;
  // Absent for a read without bases.
  Result<std::optional<uint64_t>> BaseCount(std::optional<SegmentId> read);
  Result<Locus> LocusOf(const v1::Placement& placement, std::optional<SegmentId> read);

  // That of the read's first placement that did not come as a further one. Null if it has none.
  const Locus* Primary(SegmentId read) const;
  const Mate* MateOf(SegmentId read) const;
  // Whether two aligned mates lie as their library says that they should.
  bool IsProper(const Mate& mate, const Locus& own, const Locus& other) const;

 private:
  // The index of the segment among the references, which it joins if it is new.
  Result<uint32_t> ReferenceOf(SegmentId segment, std::string_view name);
  Status AddListedReference(const v1::Note& note);
  Status AddPlacement(const v1::Placement& placement);
  Status AddRelation(const v1::Relation& relation);
  Result<bool> AddPair(const v1::Constraint& constraint);
  uint32_t StemLength(const v1::Constraint& constraint);

  const ExportJob& job_;
  SegmentReader reader_;
  std::vector<Reference> references_;
  absl::flat_hash_map<SegmentId, uint32_t> reference_indexes_;
  absl::flat_hash_map<SegmentId, Locus> primaries_;
  absl::flat_hash_map<SegmentId, Mate> mates_;
  std::vector<v1::Relation::Bounds> inserts_;
  absl::flat_hash_map<std::string, int32_t> insert_indexes_;  // By relation.
  absl::flat_hash_set<size_t> stems_;                         // Hashes of those in use.
};

}  // namespace weft::sam
