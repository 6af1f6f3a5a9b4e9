// Tells GFA 2, DAF and GFA 1 apart by the shape of their lines. DAF and GFA 1 both say VN:Z:1.0.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "storage/model/gfa2_syntax.h"

namespace weft::gfa2 {

using Fields = std::span<const std::string_view>;

inline bool IsSign(std::string_view field) { return field == "+" || field == "-"; }
inline bool IsReference(std::string_view field) {
  return field.size() > 1 && (field.back() == '+' || field.back() == '-');
}
// "XX:T:...".
inline bool IsShapedLikeTag(std::string_view field) {
  return field.size() >= 5 && field[2] == ':' && field[4] == ':';
}

// The only dialect that has such a line, if there is one.
std::optional<Dialect> DialectOfLine(Fields fields);
// Whether it is a link, containment, jump, path or walk of GFA 1.
bool IsGfa1Line(Fields fields);

struct HeadShape {
  bool recognized = false;         // As GFA 2 or DAF.
  std::optional<Dialect> dialect;  // By the first edge, fragment or gap.
};
HeadShape ShapeOfHead(std::string_view head);

}  // namespace weft::gfa2
