// What the GFA specifications allow, and the hints that GFA 1 lines leave on their records.
#pragma once

#include <absl/container/inlined_vector.h>

#include <cstdint>
#include <string_view>

namespace weft::gfa {

// The line had no overlap column.
inline constexpr std::string_view kNoOverlapHint = "gfa.no-overlap";
// The sequence column was empty rather than "*".
inline constexpr std::string_view kEmptySequenceHint = "gfa.empty-sequence";
// The numeric columns of a C, J or W line, if the record alone would spell them otherwise.
inline constexpr std::string_view kNumbersHint = "gfa.numbers";
// The steps of a P line ended in a comma.
inline constexpr std::string_view kTrailingCommaHint = "gfa.trailing-comma";
// The placement was an A line of hifiasm.
inline constexpr std::string_view kHifiasmHint = "gfa.hifiasm";
// The placement was an "a" line of miniasm. The value is its distance to the next read.
inline constexpr std::string_view kMiniasmHint = "gfa.miniasm";

// Printable ASCII without spaces, not starting with '*' or '=', and not holding what ends a step of
// a path: a sign, then a comma or semicolon.
bool IsLegalName(std::string_view name);

// A letter, '=' or '.'.
bool IsLegalBase(char base);
bool AreLegalBases(std::string_view bases);

// An entry of a P line's overlaps that gives an overlap or a distance.
bool IsStatedJoin(std::string_view text);

// Judges the optional fields of one line, in turn.
class TagChecker {
 public:
  enum class Verdict : uint8_t { kValid, kMalformed, kWrongType, kRepeated };

  // `line_type` is the line's letter, which decides the types of predefined tags.
  explicit TagChecker(char line_type) : line_type_(line_type) {}

  Verdict Check(std::string_view field);
  // Makes later tags with this two-letter name repeats. False if they already were.
  bool Claim(std::string_view name);

 private:
  char line_type_;
  absl::InlinedVector<uint16_t, 16> names_;
};

// Removes the first field, and the tab before it, from `text`, which must start with a tab.
inline std::string_view TakeTabbedField(std::string_view& text) {
  const std::string_view field = text.substr(1, text.find('\t', 1) - 1);
  text.remove_prefix(1 + field.size());
  return field;
}

}  // namespace weft::gfa
