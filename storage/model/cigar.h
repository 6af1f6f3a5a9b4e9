// CIGAR strings, as in SAM.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace weft {

class Cigar {
 public:
  struct Run {
    uint64_t length;
    char operation;
    bool operator==(const Run&) const = default;
  };

  // Gives nothing unless `text` is one or more runs over MIDNSHPX= of a sane total length.
  static std::optional<Cigar> Parse(std::string_view text);

  // Adds a run, joining it to a last run of the same operation. Empty runs are skipped.
  void Append(uint64_t length, char operation);

  const std::vector<Run>& runs() const { return runs_; }
  uint64_t ReferenceLength() const;  // M, D, N, X and =.
  uint64_t QueryLength() const;      // M, I, S, X and =.

  // The same alignment read along the other strand.
  Cigar Reversed() const;
  // The same alignment with reference and query exchanged: I and S become D; D and N become I.
  Cigar Swapped() const;

  // "0M" if there are no runs.
  std::string ToString() const;

 private:
  uint64_t LengthOf(std::string_view operations) const;

  std::vector<Run> runs_;
};

}  // namespace weft
