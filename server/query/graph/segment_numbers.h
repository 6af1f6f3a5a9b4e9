#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <vector>

#include "server/query/select/subgraph.h"

namespace weft::topology {

// Numbers the segments of a subgraph from 0, in the order of their ids, so that an algorithm's
// arrays are as large as the selection and not as the graph.
class SegmentNumbers {
 public:
  static constexpr uint32_t kOutside = UINT32_MAX;

  // All of the graph.
  explicit SegmentNumbers(const Graph& graph) : size_(graph.segment_count()) {}
  explicit SegmentNumbers(const Subgraph& subgraph) : SegmentNumbers(subgraph.graph()) {
    if (subgraph.whole()) return;
    whole_ = false;
    ids_ = subgraph.segments()->Ids();
    size_ = static_cast<uint32_t>(ids_.size());
    numbers_.reserve(size_);
    for (uint32_t number = 0; number < size_; ++number) numbers_.emplace(ids_[number], number);
  }

  uint32_t size() const { return size_; }
  SegmentId IdOf(uint32_t number) const { return whole_ ? number : ids_[number]; }
  // Or kOutside.
  uint32_t NumberOf(SegmentId id) const {
    if (whole_) return id;
    const auto found = numbers_.find(id);
    return found == numbers_.end() ? kOutside : found->second;
  }

 private:
  bool whole_ = true;
  uint32_t size_;
  std::vector<SegmentId> ids_;
  absl::flat_hash_map<SegmentId, uint32_t> numbers_;
};

}  // namespace weft::topology
