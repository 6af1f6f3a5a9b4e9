#include "importers/gfa2/columns.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <string>
#include <vector>

#include "storage/model/gfa_syntax.h"
#include "storage/model/text.h"

namespace weft::gfa2 {
namespace {

// Unlike GFA 1, these formats let a name start with a digit, and text be empty.
bool IsTagOfGfa2(std::string_view field) {
  if (IsValidTag(field)) return true;
  std::string stricter(field);
  if (!field.empty() && absl::ascii_isdigit(field[0])) stricter[0] = 'x';
  if (field.size() == 5 && field[3] == 'Z') stricter += 'x';
  return IsValidTag(stricter);
}

Result<Position> ReadPosition(Dialect dialect, std::string_view text,
                              const Diagnostics& diagnostics) {
  const bool daf = dialect == Dialect::kDaf;
  const bool dollar = daf ? text.starts_with('$') : text.ends_with('$');
  const std::optional<uint64_t> number =
      ParseUnsigned(dollar ? text.substr(daf ? 1 : 0, text.size() - 1) : text);
  if (!number || *number >= kMaxCoordinate / 4) {
    return diagnostics.Error("\"{}\" is not a position such as 12 or {}", Excerpt(text),
                             daf ? "$12" : "12$");
  }
  return Position{*number, dollar};
}

Status ReadTrace(std::string_view text, v1::Alignment& alignment, const Diagnostics& diagnostics) {
  std::vector<std::string_view> values;
  Split(text, ',', values);
  for (const std::string_view value : values) {
    WEFT_ASSIGN(const uint64_t number, ReadNumber(value, "trace value", diagnostics));
    alignment.add_trace(number);
  }
  return {};
}

}  // namespace

Status CheckTags(std::string_view tags, Diagnostics& diagnostics) {
  while (!tags.empty()) {
    const std::string_view field = gfa::TakeTabbedField(tags);
    if (field.empty()) {
      WEFT_TRY(diagnostics.Deviation("trailing-tab", "the line has a tab with no field after it"));
    } else if (!IsTagOfGfa2(field)) {
      WEFT_TRY(diagnostics.Deviation("odd-tag", "\"{}\" is not a valid tag", Excerpt(field)));
    }
  }
  return {};
}

Status CheckId(std::string_view id, Diagnostics& diagnostics) {
  if (id.empty()) return diagnostics.Error("an identifier is empty");
  if (std::ranges::all_of(id, absl::ascii_isgraph)) return {};
  if (!IsUtf8(id)) return diagnostics.Error("the identifier \"{}\" is not UTF-8", Excerpt(id));
  return diagnostics.Deviation("odd-name", "the identifier \"{}\" has a space or is not ASCII",
                               Excerpt(id));
}

Result<uint64_t> ReadNumber(std::string_view text, std::string_view what,
                            const Diagnostics& diagnostics) {
  const std::optional<uint64_t> number = ParseUnsigned(text);
  if (number && *number < kMaxCoordinate) return *number;
  return diagnostics.Error("the {} \"{}\" is not a whole number from 0 to 2^60", what,
                           Excerpt(text));
}

Result<Positions> Positions::Read(Dialect dialect, std::string_view begin, std::string_view end,
                                  const Diagnostics& diagnostics) {
  Positions positions;
  positions.dialect_ = dialect;
  WEFT_ASSIGN(positions.begin_, ReadPosition(dialect, begin, diagnostics));
  WEFT_ASSIGN(positions.end_, ReadPosition(dialect, end, diagnostics));
  return positions;
}

uint64_t Positions::PlausibleLength() const {
  if (dialect_ == Dialect::kGfa2 && end_.dollar) return std::max(begin_.number, end_.number);
  return begin_.number + end_.number + 1;
}

Result<Range> Positions::Resolve(std::string_view name, uint64_t length,
                                 Diagnostics& diagnostics) const {
  WEFT_ASSIGN(const uint64_t begin, Resolve(begin_, name, length, diagnostics));
  WEFT_ASSIGN(const uint64_t end, Resolve(end_, name, length, diagnostics));
  if (begin > end) {
    return diagnostics.Error("the interval of \"{}\" begins at {}, after its end at {}",
                             Excerpt(name), begin, end);
  }
  return Range{std::min(begin, length), std::min(end, length)};
}

Result<uint64_t> Positions::Resolve(Position position, std::string_view name, uint64_t length,
                                    Diagnostics& diagnostics) const {
  const auto [number, dollar] = position;
  if (dialect_ == Dialect::kDaf) {
    if (number <= length) return dollar ? length - number : number;
    return diagnostics.Error("position {}{} lies outside \"{}\", whose length is {}",
                             dollar ? "$" : "", number, Excerpt(name), length);
  }
  if (number > length) {
    WEFT_TRY(diagnostics.Deviation("position-past-end",
                                   "position {} lies outside \"{}\", whose length is {}", number,
                                   Excerpt(name), length));
  } else if (dollar != (number == length)) {
    WEFT_TRY(diagnostics.Deviation("end-mark", "position {} of \"{}\" {} a $, but its length is {}",
                                   number, Excerpt(name), dollar ? "has" : "lacks", length));
  }
  return number;
}

Status ReadAlignment(Dialect dialect, std::string_view text, std::string_view tags,
                     uint64_t spacing, v1::Alignment& alignment, Diagnostics& diagnostics) {
  if (text == "*") return {};
  if (const std::optional<Cigar> cigar = Cigar::Parse(text)) {
    alignment.set_cigar(cigar->ToString());
    if (HasOnlyOperationsOf(dialect, *cigar)) return {};
    return diagnostics.Deviation("cigar-operation", "the CIGAR {} has an operation that {} lacks",
                                 Excerpt(text), FormatName(dialect));
  }
  if (text.empty() || text.find_first_not_of("0123456789,") != std::string_view::npos)
    return diagnostics.Error("the alignment \"{}\" is not a CIGAR, a trace or *", Excerpt(text));
  WEFT_TRY(ReadTrace(text, alignment, diagnostics));
  if (const std::optional<std::string_view> own = FindTagValue(tags, "TS:i:")) {
    WEFT_ASSIGN(spacing, ReadNumber(*own, "trace spacing", diagnostics));
  }
  alignment.set_trace_spacing(spacing);
  if (spacing != 0) return {};
  return diagnostics.Deviation("trace-without-spacing", "no TS tag gives the trace's spacing");
}

Status CheckCoverage(const v1::Alignment& alignment, Range first, uint64_t second_size,
                     Diagnostics& diagnostics) {
  bool covers = alignment.trace_spacing() == 0 || TraceFits(alignment, first, second_size);
  if (const std::optional<Cigar> cigar = Cigar::Parse(alignment.cigar()))
    covers = cigar->ReferenceLength() == first.size() && cigar->QueryLength() == second_size;
  if (covers) return {};
  return diagnostics.Deviation("alignment-length",
                               "the alignment {} does not fit intervals of {} and {} bases",
                               Excerpt(SpellAlignment(alignment)), first.size(), second_size);
}

}  // namespace weft::gfa2
