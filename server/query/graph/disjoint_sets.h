#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

namespace weft::topology {

// Disjoint sets in which a parent never has a higher number than its child.
class DisjointSets {
 public:
  explicit DisjointSets(uint32_t size) : parents_(size) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  void Join(uint32_t a, uint32_t b) {
    a = Root(a);
    b = Root(b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

  // The set of each member. Sets are numbered from 0 in the order of their first members.
  std::vector<uint32_t> Label() && {
    uint32_t sets = 0;
    for (uint32_t member = 0; member < parents_.size(); ++member)
      parents_[member] = parents_[member] == member ? sets++ : parents_[parents_[member]];
    return std::move(parents_);
  }

 private:
  uint32_t Root(uint32_t member) {
    while (parents_[member] != member) {
      parents_[member] = parents_[parents_[member]];
      member = parents_[member];
    }
    return member;
  }

  std::vector<uint32_t> parents_;
};

}  // namespace weft::topology
