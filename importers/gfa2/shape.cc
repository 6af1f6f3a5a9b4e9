#include "importers/gfa2/shape.h"

#include <algorithm>
#include <vector>

#include "storage/model/text.h"

namespace weft::gfa2 {
namespace {

// Positive for a segment line with a length column, negative for one without.
int SegmentVote(Fields fields) {
  if (fields.size() < 3) return 0;
  if (fields.size() == 3 || IsShapedLikeTag(fields[3])) return -1;
  return ParseUnsigned(fields[2]) ? 1 : 0;
}

std::optional<Dialect> DialectOfSigns(Fields fields, size_t column, size_t columns) {
  if (fields.size() < columns) return std::nullopt;
  if (IsSign(fields[column])) return Dialect::kDaf;
  if (IsReference(fields[column])) return Dialect::kGfa2;
  return std::nullopt;
}

}  // namespace

std::optional<Dialect> DialectOfLine(Fields fields) {
  if (fields.size() < 3) return std::nullopt;
  const std::string_view code = fields[0];
  if (code == "E" || code == "G") return DialectOfSigns(fields, 3, 5);
  if (code == "F") return DialectOfSigns(fields, 2, 7);
  if (code == "O" || code == "U") return Dialect::kGfa2;
  if (code == "PO" || code == "PU") return Dialect::kDaf;
  if (code == "L" && fields.size() >= 8 && IsSign(fields[3]) && IsSign(fields[5]))
    return Dialect::kDaf;
  return std::nullopt;
}

bool IsGfa1Line(Fields fields) {
  if (fields.size() < 3) return false;
  const std::string_view code = fields[0];
  if (code == "P") return IsReference(fields[2]);
  if (code == "W") return fields.size() >= 7 && fields[6].find_first_of("<>") == 0;
  return (code == "L" || code == "C" || code == "J") && fields.size() >= 5 && IsSign(fields[2]) &&
         IsSign(fields[4]);
}

HeadShape ShapeOfHead(std::string_view head) {
  HeadShape shape;
  int segment_votes = 0;
  int other_votes = 0;
  bool says_version_2 = false;
  std::vector<std::string_view> fields;
  while (!head.empty()) {
    const std::string_view line = head.substr(0, head.find_first_of("\r\n"));
    head.remove_prefix(std::min(head.size(), line.size() + 1));
    SplitWords(line, fields);
    if (fields.empty()) continue;
    if (line.find('\t') != std::string_view::npos) Split(Trim(line), '\t', fields);
    if (fields[0] == "H") says_version_2 |= std::ranges::count(fields, "VN:Z:2.0") > 0;
    if (fields[0] == "S") segment_votes += SegmentVote(fields);
    const std::optional<Dialect> dialect = DialectOfLine(fields);
    other_votes += (dialect ? 1 : 0) - (IsGfa1Line(fields) ? 1 : 0);
    if (!shape.dialect && (fields[0] == "E" || fields[0] == "F" || fields[0] == "G"))
      shape.dialect = dialect;
  }
  // Any line but a segment could be a custom line of the other format.
  const int votes = segment_votes != 0 ? segment_votes : other_votes;
  shape.recognized = votes != 0 ? votes > 0 : says_version_2;
  return shape;
}

}  // namespace weft::gfa2
