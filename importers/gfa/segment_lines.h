#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "importers/gfa/line_cursor.h"
#include "importers/importer.h"

namespace weft::gfa {

// Reads the S lines of one file.
class SegmentLines {
 public:
  explicit SegmentLines(const ImportContext& context)
      : sink_(context.sink), diagnostics_(context.diagnostics) {}

  // `line` stands after the type.
  Status Read(LineCursor& line);
  // Adds a path for each contiguous stretch of each rGFA stable sequence.
  Status Finish();

 private:
  // Where rGFA's tags put a segment.
  struct StablePosition {
    uint32_t sequence;
    bool alternate;
    uint64_t offset;
    SegmentId segment;
    uint64_t line;
  };

  Status ReadFields(LineCursor& line);
  // The length, or nothing for "*".
  Result<std::optional<uint64_t>> ReadSequence(LineCursor& line);
  Status CheckOddBases(std::string_view bases, uint64_t offset);
  Result<std::optional<uint64_t>> SettleLength(std::optional<uint64_t> bases,
                                               std::string_view tags);
  Status AddEmptySegment(SegmentId id, std::string_view tags);
  Status NoteStablePosition(SegmentId id, std::string_view tags);
  // Adds the stretch that starts at positions_[next], and moves `next` past it.
  Status AddStablePath(size_t& next);

  GraphSink& sink_;
  Diagnostics& diagnostics_;
  std::vector<std::string> stable_names_;
  absl::flat_hash_map<std::string, uint32_t> stable_numbers_;
  std::vector<StablePosition> positions_;
};

}  // namespace weft::gfa
