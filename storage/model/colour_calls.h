// What follows from a SOLiD read's colour calls: the values of the attributes of SOLiD GFF.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/colour_code.h"

namespace weft {

inline constexpr int64_t kMissingColourQuality = -1;

// Replaces `numbers` with a comma-separated list. False unless each lies in [min, max].
bool ParseNumberList(std::string_view text, int64_t min, int64_t max,
                     std::vector<int64_t>& numbers);
// The attribute q.
bool ParseColourQualities(std::string_view text, std::vector<int64_t>& qualities);
// The attribute u: the read's hits with 0, 1, 2... mismatches.
bool ParseHitCounts(std::string_view text, std::vector<int64_t>& hits);

// The mean error probability on the Phred scale, to one decimal. Nothing if all are missing.
std::optional<std::string> SummaryScore(std::span<const int64_t> qualities);
// The effective number of hits, to three decimals. Nothing if there are none.
std::optional<std::string> Mappability(std::span<const int64_t> hits, uint64_t read_length);

// A "track" has one character for each position of a colour read, or kUnmarked. Attributes count
// these positions from 1, which is the leading base.
inline constexpr char kUnmarked = ' ';
// In a track of reference colours: a mismatch whose colour the file leaves out.
inline constexpr char kUnstatedColour = '?';

// The attribute r, such as "7_1,8_2", as a track of `length` reference colours.
std::optional<std::string> ParseReferenceColours(std::string_view text, size_t length);
std::string FormatReferenceColours(std::string_view track);
// The attribute s, such as "a5,g7,g8", as a track of `length` marks.
std::optional<std::string> ParseMarks(std::string_view text, size_t length);
std::string FormatMarks(std::string_view track);

// A colour read beside the reference bases that it is aligned to.
class ColourAlignment {
 public:
  // `reference` runs in the read's direction, has its length and holds only upper-case A, C, G
  // and T. All three must outlive the alignment.
  ColourAlignment(const ColourCode& code, std::string_view read, std::string_view reference)
      : code_(code), read_(read), reference_(reference) {}

  // The reference's colour at each mismatch. That of the leading base depends on the primer, so it
  // is left unmarked without one.
  std::string ReferenceColours(std::optional<char> primer_base) const;
  // g, y or r for each run of colours that a change of one, two or three bases explains; then a for
  // a lone mismatch and b for any other.
  std::string Marks() const;
  // The read decoded with the reference's colour wherever `marks` has an error, and in lower case
  // where it then differs from the reference.
  std::string CorrectedBases(std::string_view marks) const;

 private:
  bool Mismatch(size_t position) const;
  // The length of the shortest run from `begin` that leads back to the reference, or 0.
  size_t BaseChangeRun(size_t begin) const;

  const ColourCode& code_;
  std::string_view read_;
  std::string_view reference_;
};

}  // namespace weft
