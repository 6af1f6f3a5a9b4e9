// The objects of a file of sequences or reads.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "server/export/vgp/file.h"
#include "storage/read/segment_reader.h"

namespace weft::vgp {

struct SequenceList {
  std::vector<SegmentId> ids;
  std::vector<bool> opens_pair;                // For each of `ids`.
  std::map<uint64_t, std::string> pair_texts;  // The free text of P lines, by the same index.
  bool with_qualities = true;
};

Status PutSequences(Pass& pass, const SequenceList& list);

// A Phred value for each base, as a Q line has them. Null if the segment has none.
const v1::Quality* PhredOf(const v1::Segment& segment);

// Finds segments by name. Records mostly name them in order, which then takes no search.
class SegmentFinder {
 public:
  explicit SegmentFinder(const Graph& graph) : graph_(graph), reader_(graph) {}

  Result<SegmentId> Find(std::string_view name);

 private:
  const Graph& graph_;
  SegmentReader reader_;
  SegmentId last_ = 0;
};

}  // namespace weft::vgp
