// Multi-alignments as dashes in rows, and the way between those and CIGARs.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "storage/model/cigar.h"
#include "storage/model/handle.h"
#include "weft/v1/model.pb.h"

namespace weft {

using PadList = google::protobuf::RepeatedField<uint64_t>;

// The dashes of one row. They stand before the base with their index; the row's length appends.
// A column is a base or a dash, counted from 0. Bases are taken to go on past the last dash.
class Pads {
 public:
  struct Run {
    uint64_t index;
    uint64_t count;
    uint64_t before;  // Dashes in earlier runs.
    bool operator==(const Run&) const = default;
  };
  // From some column on, bases or dashes follow each other up to the column `end`.
  struct Streak {
    bool dashes;
    uint64_t end;
  };

  Pads() = default;
  // `indexes` must not decrease.
  explicit Pads(const PadList& indexes);

  // Indexes must not decrease from call to call.
  void Add(uint64_t index, uint64_t count = 1);
  void CopyTo(PadList& indexes) const;

  std::span<const Run> runs() const { return runs_; }
  bool empty() const { return runs_.empty(); }
  uint64_t size() const { return empty() ? 0 : runs_.back().before + runs_.back().count; }
  bool operator==(const Pads&) const = default;

  uint64_t ColumnOf(uint64_t base) const { return base + CountBelow(base + 1); }
  // The column that follows the bases before `base`: its own, or that of its first dash.
  uint64_t ColumnAfter(uint64_t base) const { return base + CountBelow(base); }
  uint64_t BasesBefore(uint64_t column) const;
  Range BasesIn(Range columns) const {
    return {BasesBefore(columns.begin), BasesBefore(columns.end)};
  }
  Streak StreakAt(uint64_t column) const;

  // The same dashes on the other strand of a row of `length` bases, which no index may exceed.
  Pads Flipped(uint64_t length) const;
  // The dashes between the first and the last base of `part`, as a row of its own.
  Pads Inside(Range part) const;
  Pads Shifted(uint64_t bases) const;

 private:
  uint64_t CountBelow(uint64_t index) const;
  // The first run that ends after `column`.
  std::vector<Run>::const_iterator RunFrom(uint64_t column) const;

  std::vector<Run> runs_;
};

// A row of a multi-alignment. `pads` are on the host's strand, and count from the row's first base.
struct PaddedRow {
  Range columns;
  Pads pads;
};

// The row against the host, over M, I and D. Columns in which both have a dash vanish.
Cigar AlignRow(const Pads& host, const PaddedRow& row);

// The row of a placement that has padding and an alignment.
std::optional<PaddedRow> StoredRow(const v1::Placement& placement);
// Sets the padding and interval of `placement`, whose strand is set. `read` are the dashes of the
// whole forward read. Given the `part` of it that fills the columns, sets the alignment too.
void SetPadding(const Pads& host, Range columns, const Pads& read, std::optional<Range> part,
                v1::Placement& placement);

// A placement base by base. The CIGAR has no S, H or P, and no D or N at either end.
struct PlacedBases {
  Range interval;
  Range read_interval;
  Cigar cigar;
};
// Gives nothing unless the placement has a CIGAR that fits its intervals. An unknown read interval
// is taken to start at 0.
std::optional<PlacedBases> AlignmentOf(const v1::Placement& placement);

// Finds the dashes that a host needs in order to hold the insertions of all its rows.
class Insertions {
 public:
  // `cigar` starts at the host's base `begin`.
  void Add(uint64_t begin, const Cigar& cigar);
  // The host's own dashes, and more wherever those are too few.
  Pads Widen(const Pads& host) const;

 private:
  std::map<uint64_t, uint64_t> widest_;
};

// The row for a CIGAR over M, X, =, I, D and N whose insertions `host` can hold. An insertion takes
// the first of the host's dashes; one that starts the row takes the last.
PaddedRow LayOutRow(const Pads& host, uint64_t begin, const Cigar& cigar);

}  // namespace weft
