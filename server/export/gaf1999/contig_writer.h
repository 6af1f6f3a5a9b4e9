// Writes segments and paths as contigs.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "server/export/gaf1999/contig_table.h"
#include "server/export/gaf1999/layout_plan.h"
#include "server/export/writer.h"

namespace weft::gaf {

struct JoinList {
  std::string type;
  std::vector<uint64_t> overlaps;
};

// Writes numbers, so many to a line.
class NumberLines {
 public:
  explicit NumberLines(Output& output) : output_(output) {}

  template <typename Number>
  void Add(const Number& number) {
    if (count_ > 0) output_.Write(count_ % kPerLine == 0 ? '\n' : ' ');
    output_.Write(number);
    ++count_;
  }
  // Ends the list with a closing key.
  void Close(std::string_view key) { output_.Write(count_ > 0 ? "\n</" : "</", key, ">\n"); }

 private:
  static constexpr uint64_t kPerLine = 20;

  Output& output_;
  uint64_t count_ = 0;
};

class ContigWriter {
 public:
  ContigWriter(const ExportJob& job, ContigTable& contigs, LayoutPlan& plan)
      : job_(job), contigs_(contigs), plan_(plan), reader_(job.subgraph.graph()) {}

  // Writes the external reads of its layout first. Its other reads must have been written.
  Status Write(SegmentId id, std::span<const JoinList> joins);

 private:
  // What the lines of one layout share.
  struct LayoutState {
    bool uses_deltas = false;
    std::vector<uint64_t> external_ids;
    size_t next_external = 0;
    uint64_t lines = 0;
    std::vector<uint64_t> reversed_columns;  // The numbers of reversed lines of one column.
  };

  Status Prepare(SegmentId host, LayoutState& layout);
  void WriteExternal(const v1::Placement& placement, const LayoutLine& line, LayoutState& layout);
  void WriteHeader(const v1::Segment& segment, End end, bool has_bases, uint64_t pads);
  Status WriteSequence(SegmentId id, uint64_t length, const Pads& dashes);
  void WriteQualities(const v1::Segment& segment, bool has_bases);
  Result<bool> NeedsDelta(const v1::Placement& placement, const LayoutLine& line);
  Status WriteLine(const v1::Placement& placement, const LayoutLine& line, LayoutState& layout);
  void CountLosses(const v1::Placement& placement, const LayoutLine& line, bool aligned);
  void WriteDelta(const Pads& pads);
  Status WriteFeatures(SegmentId id);

  const ExportJob& job_;
  ContigTable& contigs_;
  LayoutPlan& plan_;
  SegmentReader reader_;
};

}  // namespace weft::gaf
