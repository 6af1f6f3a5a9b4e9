// From the attribute i to a segment.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "importers/importer.h"
#include "importers/solid/metadata.h"

namespace weft::solid {

// The references of one file. In order of preference, reference i is: the one that a ##contig line
// names; for i = 1, the segment that ##Type names; the ith record of the import's FASTA files; or a
// new derived segment, named for ##Type and i. A SOLiD read is never a reference: where one has
// taken the name, the reference gets "#2", "#3" and so on.
class References {
 public:
  References(const ImportContext& context, const Metadata& metadata);

  Result<SegmentId> Resolve(uint64_t index);
  // Call when the metadata has changed.
  void Forget() { resolved_.clear(); }

 private:
  Result<SegmentId> Choose(uint64_t index);
  Result<SegmentId> FromFasta(uint64_t index, std::optional<SegmentId> named);
  Result<SegmentId> Define(const std::string& name, std::optional<uint64_t> length);
  Result<bool> IsRead(SegmentId id);

  GraphSink& sink_;
  Diagnostics& diagnostics_;
  const Metadata& metadata_;
  std::vector<Range> fasta_records_;  // Their numbers among the segments added.
  absl::flat_hash_map<uint64_t, SegmentId> resolved_;
  std::vector<Range> unmarked_;   // The numbers of SOLiD files' segments, this file's last.
  std::vector<bool> from_solid_;  // By id, for those taken out of `unmarked_`.
};

}  // namespace weft::solid
