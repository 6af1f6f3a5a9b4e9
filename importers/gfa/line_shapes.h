// The columns of each type of line, and the mending of lines typed with spaces.
#pragma once

#include <string>
#include <string_view>

namespace weft::gfa {

struct LineShape {
  char type;
  // A letter for each column after the type: 'n' for a name or list of names, 'v' for any other
  // value, 'o' for an overlap, which some files leave out.
  std::string_view columns;
  std::string_view usage;  // What the line needs, for errors.
};

// The shape that the first word of `line` names, or null.
const LineShape* FindShape(std::string_view line);

// Whether spaces separate or pad any columns. A space within a name or a tag does neither.
bool HasSpacesForTabs(std::string_view line, const LineShape& shape);
// The line with one tab between fields.
std::string WithTabs(std::string_view line, const LineShape& shape);

// Whether `text` starts as an optional field does: "XX:".
bool StartsLikeTag(std::string_view text);

}  // namespace weft::gfa
