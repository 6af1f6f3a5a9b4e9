#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <string>
#include <string_view>

#include "importers/gfa/line_cursor.h"
#include "importers/gfa/step_parser.h"
#include "importers/importer.h"

namespace weft::gfa {

// Reads the P and W lines of one file. Each `line` stands after its type.
class PathLines {
 public:
  explicit PathLines(const ImportContext& context)
      : context_(context), diagnostics_(context.diagnostics), steps_(context) {}

  // Whether a P or W line has its fields, but no step. The model has no such path.
  static bool IsEmpty(char line_type, std::string_view line);

  Status ReadPath(LineCursor& line);
  Status ReadWalk(LineCursor& line);
  // Reports the paths that are named like segments.
  Status Finish();

  // Of the last line read.
  bool had_jumps() const { return steps_.has_jumps(); }

 private:
  Status ReadPathSteps(LineCursor& line, v1::Path& path);
  Status ReadOverlaps(LineCursor& line, v1::Path& path);
  Status ReadWalkRange(std::string_view haplotype, std::string_view start, std::string_view end,
                       v1::Path& path);
  Status EndPath(char line_type, LineCursor& line, v1::Path& path);

  const ImportContext& context_;
  Diagnostics& diagnostics_;
  StepParser steps_;
  absl::flat_hash_map<std::string, uint64_t> lines_by_name_;
};

}  // namespace weft::gfa
