// The matches and joins of a translation, and their numbers.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <string>
#include <utility>

#include "server/export/vgp/sequence_plan.h"

namespace weft::vgp {

// Either the edges or the gaps of a subgraph, numbered from 1.
class ConnectionIndex {
 public:
  struct Entry {
    uint64_t number = 0;
    int64_t distance = 0;  // As in an Arc.
    bool flipped = false;  // It was written for the other strand.
  };

  // Only counts, unless `searchable`.
  static Result<ConnectionIndex> OfEdges(const ExportJob& job, bool searchable);
  static Result<ConnectionIndex> OfGaps(const ExportJob& job);

  uint64_t size() const { return size_; }
  // The one that a path takes by default, or null.
  const Entry* Between(Handle from, Handle to) const;
  // 0 unless exactly one has the name.
  uint64_t NumberOf(const std::string& name) const;

 private:
  void Add(Handle from, Handle to, int64_t distance, int64_t distance_back);
  void AddName(const std::string& name);

  uint64_t size_ = 0;
  absl::flat_hash_map<std::pair<Handle, Handle>, Entry> by_ends_;
  absl::flat_hash_map<std::string, uint64_t> by_name_;
};

// In the order of their numbers.
Status PutEdges(Pass& pass, const SequencePlan& plan);
Status PutGaps(Pass& pass, const SequencePlan& plan);

}  // namespace weft::vgp
