// What the size lines of a VGP header state.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>

namespace weft::vgp {

class Tally {
 public:
  struct Sizes {
    uint64_t lines = 0;
    uint64_t longest = 0;
    uint64_t total = 0;
    bool has_list = false;

    void Add(std::optional<uint64_t> list_size) {
      ++lines;
      has_list = list_size.has_value();
      longest = std::max(longest, list_size.value_or(0));
      total += list_size.value_or(0);
    }
  };
  using ByLetter = std::map<char, Sizes>;

  void Add(char letter, std::optional<uint64_t> list_size) {
    file_[letter].Add(list_size);
    if (!in_group_) return;
    Sizes& sizes = group_[letter];
    sizes.Add(list_size);
    Sizes& most = group_maxima_[letter];
    most = {std::max(most.lines, sizes.lines), 0, std::max(most.total, sizes.total),
            sizes.has_list};
  }
  void BeginGroup() {
    group_.clear();
    in_group_ = true;
  }
  void EndGroup() { in_group_ = false; }

  const ByLetter& file() const { return file_; }
  // The most lines, and the largest total, in any one group.
  const ByLetter& group_maxima() const { return group_maxima_; }

 private:
  ByLetter file_;
  ByLetter group_;
  ByLetter group_maxima_;
  bool in_group_ = false;
};

}  // namespace weft::vgp
