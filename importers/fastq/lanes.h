// Groups reads by the lane in their Illumina names.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "importers/importer.h"

namespace weft::fastq {

class Lanes {
 public:
  explicit Lanes(const ImportContext& context)
      : sink_(context.sink), diagnostics_(context.diagnostics) {}

  // `read` is the segment that was added last.
  Status Add(SegmentId read, std::string_view title);
  // Adds a Group for each lane, in the order of first sight.
  Status Finish();

 private:
  // Segments that were added one after the other.
  struct Run {
    SegmentId first;
    uint64_t count;
  };
  struct Lane {
    std::string name;
    std::vector<Run> runs;
    uint64_t last_number = 0;
  };

  // "flowcell:lane", or "instrument:lane" before CASAVA 1.8. Empty if `word` is no Illumina name.
  std::string LaneOf(std::string_view word);

  GraphSink& sink_;
  Diagnostics& diagnostics_;
  std::vector<Lane> lanes_;
  std::map<std::string, size_t> indexes_;
  std::vector<std::string_view> words_;
  std::vector<std::string_view> fields_;
};

}  // namespace weft::fastq
