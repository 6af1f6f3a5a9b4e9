// Reads the columns that several kinds of line have. Errors name the Diagnostics' current line.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "storage/model/attributes.h"
#include "storage/model/diagnostics.h"
#include "storage/model/gfa2_syntax.h"

namespace weft::gfa2 {

// Reports fields of tag text that are not tags.
Status CheckTags(std::string_view tags, Diagnostics& diagnostics);
// Reports an identifier that is empty or not printable ASCII.
Status CheckId(std::string_view id, Diagnostics& diagnostics);
// Digits that give a number below kMaxCoordinate. `what` names the column in an error.
Result<uint64_t> ReadNumber(std::string_view text, std::string_view what,
                            const Diagnostics& diagnostics);

struct Position {
  uint64_t number = 0;
  bool dollar = false;  // In GFA 2, it is the end. In DAF, it counts back from the end.
};

// Two position columns.
class Positions {
 public:
  static Result<Positions> Read(Dialect dialect, std::string_view begin, std::string_view end,
                                const Diagnostics& diagnostics);

  // Whether they mean nothing without the sequence's length.
  bool need_length() const { return dialect_ == Dialect::kDaf && (begin_.dollar || end_.dollar); }
  // A length that agrees with them, for a sequence whose own is unknown.
  uint64_t PlausibleLength() const;
  // The interval on the sequence `name`.
  Result<Range> Resolve(std::string_view name, uint64_t length, Diagnostics& diagnostics) const;

 private:
  Result<uint64_t> Resolve(Position position, std::string_view name, uint64_t length,
                           Diagnostics& diagnostics) const;

  Dialect dialect_ = Dialect::kGfa2;
  Position begin_;
  Position end_;
};

// Reads a CIGAR, a trace or "*". `spacing` is the file's default, which the tags may override.
Status ReadAlignment(Dialect dialect, std::string_view text, std::string_view tags,
                     uint64_t spacing, v1::Alignment& alignment, Diagnostics& diagnostics);
// Reports an alignment that does not cover its intervals. Only DAF demands that it does.
Status CheckCoverage(const v1::Alignment& alignment, Range first, uint64_t second_size,
                     Diagnostics& diagnostics);

}  // namespace weft::gfa2
