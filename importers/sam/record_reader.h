// SAM records as reads, placements and pairs.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <string>
#include <utility>

#include "importers/importer.h"
#include "importers/sam/header.h"
#include "importers/sam/pacbio.h"
#include "storage/model/unique_names.h"

namespace weft::sam {

class RecordReader {
 public:
  RecordReader(const ImportContext& context, const InputHeader& header)
      : context_(context), header_(header), names_(context.sink), pacbio_(context, header) {}

  Status Add(bam1_t& record);
  Status Finish();

 private:
  Status ReadBases(const bam1_t& record);
  Status ReadAlignment(const bam1_t& record, bool primary);
  // Those about the alignment go to the placement, and the rest to the read.
  Status ReadTags(const bam1_t& record, bool placed, bool primary);
  Status AddRead(bam1_t& record, bool placed);
  // A contig that is itself placed is both a reference and a record.
  bool IsAlsoReference(bool placed);
  Status AddMate(const bam1_t& record);

  const ImportContext& context_;
  const InputHeader& header_;
  UniqueNames names_;
  PacBioReads pacbio_;
  // Reads whose mates are yet to come, by their shared name and whether they are the first.
  absl::flat_hash_map<std::pair<std::string, bool>, SegmentId> waiting_;
  // Of the current record.
  v1::Segment read_;
  v1::Placement placement_;
};

}  // namespace weft::sam
