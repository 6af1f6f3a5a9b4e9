// The id and length that each segment has as a contig.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "server/export/gaf1999/numbering.h"
#include "server/export/gaf1999/spelling.h"
#include "server/export/writer.h"
#include "storage/read/segment_reader.h"

namespace weft::gaf {

class ContigTable {
 public:
  enum class State : uint8_t { kWaiting, kOpen, kWritten };
  struct Entry {
    End end;
    std::optional<uint64_t> order;  // Set if it was read from GAF.
    State state = State::kWaiting;
    bool stretches = false;  // Its length is unknown, and follows what lies on it.
  };

  explicit ContigTable(const ExportJob& job) : job_(job), reader_(job.subgraph.graph()) {}

  // Enters the subgraph's segments.
  Status Survey();
  // Enters one more, if it is new. One of unknown length is given at least `extent` bases.
  Result<SegmentId> Enter(std::string_view name, uint64_t extent = 0);
  // Gives the entered segments their ids. Count all other contigs before.
  void Settle();

  Numbering& numbering() { return numbering_; }
  // In the order of their entry.
  const std::vector<SegmentId>& segments() const { return segments_; }
  Entry& operator[](SegmentId segment) { return entries_.at(segment); }
  bool Contains(SegmentId segment) const { return entries_.contains(segment); }

 private:
  Status Add(SegmentId segment);

  const ExportJob& job_;
  SegmentReader reader_;
  Numbering numbering_;
  std::vector<SegmentId> segments_;
  absl::flat_hash_map<SegmentId, Entry> entries_;
  absl::flat_hash_map<SegmentId, uint64_t> source_ids_;
};

}  // namespace weft::gaf
