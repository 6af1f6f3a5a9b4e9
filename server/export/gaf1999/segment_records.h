// The placements or features of a subgraph, one segment at a time.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "server/query/select/subgraph.h"
#include "storage/read/records.h"

namespace weft::gaf {

// A whole graph is read through its index. A selection's records are held in memory.
template <typename Record>
class SegmentRecords {
 public:
  SegmentRecords(const Subgraph& subgraph, SegmentRole role) : subgraph_(subgraph), role_(role) {}

  // Give it every record of the subgraph once, in order.
  void Note(SegmentId segment, const Record& record) {
    std::vector<Record>& held = held_[segment];
    if (!subgraph_.whole()) held.push_back(record);
  }

  Status ForEach(SegmentId segment, Visitor<const Record&> visit) const {
    const auto found = held_.find(segment);
    if (found == held_.end()) return {};
    for (const Record& record : found->second) WEFT_TRY(visit(record));
    if (!subgraph_.whole()) return {};
    WEFT_ASSIGN(const RecordNumbers numbers,
                FindBySegments(subgraph_.graph(), role_, {&segment, 1}));
    return ForEachRecord<Record>(subgraph_.graph(), numbers,
                                 [&](uint64_t, const Record& record) { return visit(record); });
  }

 private:
  const Subgraph& subgraph_;
  SegmentRole role_;
  absl::flat_hash_map<SegmentId, std::vector<Record>> held_;
};

}  // namespace weft::gaf
