// What PacBio's files say about each read: its cell, well, pulses and score.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "importers/importer.h"
#include "importers/sam/header.h"

struct bam1_t;

namespace weft::sam {

class PacBioReads {
 public:
  PacBioReads(const ImportContext& context, const InputHeader& header)
      : context_(context), header_(header) {}

  // The movie of a PacBio read; else empty.
  std::string MovieOf(const bam1_t& record) const;
  // Gives `read`, whose bases and tags are set, whichever of the well, pulse range and score it
  // lacks, and its capped pulse widths if they are wanted.
  Status Complete(const bam1_t& record, v1::Segment& read) const;

  // Puts the segment that was added last in its cell.
  Status AddToCell(const std::string& movie, const std::string& read);
  Status Finish();

 private:
  struct Cell {
    v1::Group group;
    uint64_t segments_after_last = 0;  // How many the sink had then.
  };

  Status CapPulses(const bam1_t& record, v1::Segment& read) const;
  Status CompleteWell(v1::Segment& read) const;

  const ImportContext& context_;
  const InputHeader& header_;
  std::map<std::string, Cell> cells_;
};

}  // namespace weft::sam
