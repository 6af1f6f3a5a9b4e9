// Pairs the reads of a forward file with those of the reverse file that follows it.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "importers/importer.h"

namespace weft::fastq {

struct ReadPair {
  SegmentId forward = 0;
  SegmentId reverse = 0;
  size_t number = 0;  // Among the import's forward reads, from 0.
};

class Pairs {
 public:
  explicit Pairs(const ImportContext& context)
      : sink_(context.sink), diagnostics_(context.diagnostics) {}

  // Files alternate, and the first is forward.
  bool forward() const { return forward_; }
  // The number that the next pair of the file has.
  size_t next_number() const { return forward_ ? reads_.size() : paired_; }

  // `name` is as the file has it: the segment's name starts with it.
  void AddForward(SegmentId read, std::string_view name);
  // Adds the pair's Constraint. Gives nothing if the forward read was unreadable.
  Result<std::optional<ReadPair>> AddReverse(SegmentId read, std::string_view name);
  // Keeps the files in step after an unreadable record.
  void Skip();
  Status EndFile();
  Status Finish() const;

 private:
  struct Forward {
    SegmentId read = 0;
    uint32_t name_size = 0;  // 0 for an unreadable record.
  };

  GraphSink& sink_;
  Diagnostics& diagnostics_;
  bool forward_ = true;
  std::vector<Forward> reads_;
  size_t first_of_file_ = 0;
  size_t paired_ = 0;
  Location forward_file_;
  v1::Constraint pair_;
};

}  // namespace weft::fastq
