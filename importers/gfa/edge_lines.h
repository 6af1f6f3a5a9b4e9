#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "importers/gfa/line_cursor.h"
#include "importers/importer.h"

namespace weft::gfa {

// Reads the L, C and J lines of one file. Each `line` is complete, and stands after its type.
class EdgeLines {
 public:
  explicit EdgeLines(const ImportContext& context)
      : sink_(context.sink), diagnostics_(context.diagnostics) {}

  Status ReadLink(LineCursor& line);
  Status ReadContainment(LineCursor& line);
  Status ReadJump(LineCursor& line);
  // Adds the containments, whose intervals need the lengths of their segments.
  Status Finish();

 private:
  struct Ends {
    Handle from;
    Handle to;
  };
  struct Containment {
    Ends ends;
    uint64_t position;
    uint64_t line;
    std::string position_text;
    std::string overlap;
    std::string tags;
  };

  Result<Ends> ReadEnds(char line_type, LineCursor& line);
  Result<Handle> ReadOriented(std::string_view name, std::string_view orientation);
  // Empty if the line has none.
  Result<std::string_view> ReadOverlap(LineCursor& line);
  template <typename Record>
  Record MakeRecord(Ends ends, std::string_view tags) const;
  Status AddContainment(const Containment& containment);
  Status SetContainedIntervals(const Containment& containment, v1::Edge& edge);

  GraphSink& sink_;
  Diagnostics& diagnostics_;
  std::string valid_overlap_ = "0M";  // The last one seen. Most files repeat one.
  std::vector<Containment> containments_;
};

}  // namespace weft::gfa
