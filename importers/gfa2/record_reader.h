#pragma once

#include <absl/container/flat_hash_set.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "importers/gfa2/columns.h"
#include "importers/importer.h"

namespace weft::gfa2 {

// Reads E, L, F and G lines into the sink. Their positions depend on the lengths of segments, so
// every segment must be there already.
class RecordReader {
 public:
  explicit RecordReader(const ImportContext& context)
      : sink_(context.sink), diagnostics_(context.diagnostics) {}

  // `spacing` is the header's TS, or 0.
  void BeginFile(Dialect dialect, uint64_t spacing);
  Status Read(std::string_view line);

 private:
  // An interval of a segment.
  struct Side {
    Range range;
    uint64_t length = 0;  // The segment's, or else a plausible one.
    bool known = false;   // It is the segment's.

    std::string Spell(Dialect dialect) const { return SpellInterval(dialect, range, length); }
  };

  Status ReadEdge();
  Status ReadLink();
  Status ReadFragment();
  Status ReadGap();

  Status RequireColumns(size_t count);
  // The line's text from the column `first` through the column `last`.
  std::string_view Columns(size_t first, size_t last) const;
  // Checks and gives the tag text that starts at a column.
  Result<std::string_view> ReadTags(size_t column);
  Status ReadName(std::string& name);
  Status ReadOriented(std::string_view name, std::string_view sign, v1::OrientedSegment& oriented);
  Status ReadReference(std::string_view reference, v1::OrientedSegment& oriented);
  // The segments of an E or G line. Gives the number of the column after them.
  Result<size_t> ReadEnds(v1::OrientedSegment& first, v1::OrientedSegment& second);
  std::optional<uint64_t> LengthOf(std::string_view segment) const;
  Result<Side> ReadSide(std::string_view segment, size_t column);
  Status ReadFragmentInterval(size_t column, v1::Placement& placement);
  Status StoreEdge(std::string_view tags);

  bool daf() const { return dialect_ == Dialect::kDaf; }
  // Whether an alignment is checked against its intervals. A trace of GFA 2 is taken as it is.
  bool MustCover(const v1::Alignment& alignment) const {
    return daf() || !alignment.cigar().empty();
  }

  GraphSink& sink_;
  Diagnostics& diagnostics_;
  Dialect dialect_ = Dialect::kGfa2;
  uint64_t spacing_ = 0;
  absl::flat_hash_set<std::string> ids_;  // Of GFA 2 edges and gaps.
  std::string_view line_;
  std::vector<std::string_view> fields_;
  v1::Edge edge_;
};

}  // namespace weft::gfa2
