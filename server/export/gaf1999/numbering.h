#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace weft::gaf {

// Dense ids for one kind of object. Objects keep the ids of their source if the others can fill
// the holes between them, and else keep only their order.
class Numbering {
 public:
  // Call Count for every object, then Settle, then Take for each.
  void Count(std::optional<uint64_t> source_id);
  void Settle();
  uint64_t Take(std::optional<uint64_t> source_id);

  bool keeps_ids() const { return source_ids_.empty() || source_ids_.back() < count_; }

 private:
  std::vector<uint64_t> source_ids_;
  std::vector<bool> taken_;
  uint64_t count_ = 0;
  uint64_t next_free_ = 0;
};

}  // namespace weft::gaf
