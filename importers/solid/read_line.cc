#include "importers/solid/read_line.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string>

#include "storage/model/attributes.h"
#include "storage/model/edges.h"
#include "storage/model/solid_read.h"
#include "storage/model/text.h"

namespace weft::solid {
namespace {

enum Column : uint8_t { kName, kSource, kFeature, kStart, kEnd, kScoreColumn, kStrand, kFrame };
constexpr size_t kFixedColumns = kFrame + 1;
constexpr std::string_view kBlanks = " \t";
constexpr std::string_view kDefinedKeys = "bcgipqrsu";

struct Columns {
  std::array<std::string_view, kFixedColumns> fixed;
  size_t count = 0;
  std::string_view rest;  // The attributes and the comment.
  bool tabs = false;
};

std::string_view SkipBlanks(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(kBlanks), text.size()));
}

Columns SplitColumnsAt(std::string_view line, std::string_view separators) {
  Columns columns;
  columns.tabs = separators.size() == 1;
  while (columns.count < kFixedColumns) {
    if (!columns.tabs) line = SkipBlanks(line);
    const std::string_view field = line.substr(0, line.find_first_of(separators));
    if (Trim(field).empty() || field.find('#') != std::string_view::npos) break;
    columns.fixed[columns.count++] = Trim(field);
    line.remove_prefix(std::min(field.size() + 1, line.size()));
  }
  columns.rest = SkipBlanks(line);
  return columns;
}

Columns SplitColumns(std::string_view line) {
  const Columns columns = SplitColumnsAt(line, "\t");
  return columns.count == kFixedColumns ? columns : SplitColumnsAt(line, kBlanks);
}

bool IsWord(std::string_view text, std::string_view lower_case) {
  return std::ranges::equal(text, lower_case, {},
                            [](char letter) { return absl::ascii_tolower(letter); });
}

// The first of `stops` outside double quotes, or the size of `text`.
size_t FindUnquoted(std::string_view text, char stop, char other_stop) {
  bool quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') {
      quoted = !quoted;
    } else if (quoted && text[i] == '\\') {
      ++i;
    } else if (!quoted && (text[i] == stop || text[i] == other_stop)) {
      return i;
    }
  }
  return text.size();
}

// Returns whether "key=value" spells `field`.
bool AddField(std::string_view field, v1::Placement& read) {
  const size_t equals = field.find('=');
  const std::string_view key = Trim(field.substr(0, equals));
  if (equals == std::string_view::npos || key.empty() || !IsUtf8(key)) {
    if (!key.empty() || equals != std::string_view::npos) {
      AddAttribute(*read.mutable_attributes(), "", "", field);
    }
    return !Trim(field).empty();
  }
  const std::string_view value = Trim(field.substr(equals + 1));
  const size_t defined =
      key.size() == 1 ? kDefinedKeys.find(absl::ascii_tolower(key[0])) : std::string_view::npos;
  AddAttribute(*read.mutable_attributes(),
               defined == std::string_view::npos ? key : kDefinedKeys.substr(defined, 1), "",
               value);
  return key.size() + 1 + value.size() == field.size();
}

void AddAttributesAndComment(std::string_view rest, v1::Placement& read) {
  const std::string_view text = Trim(rest.substr(0, FindUnquoted(rest, '\t', '#')));
  bool plain = true;
  for (size_t begin = 0; begin <= text.size();) {
    const size_t size = FindUnquoted(text.substr(begin), ';', ';');
    plain &= AddField(text.substr(begin, size), read);
    begin += size + 1;
  }
  if (!plain) AddHint(*read.mutable_hints(), kAttributesHint, text);

  const std::string_view tail = rest.substr(text.size());
  const std::string_view comment = SkipBlanks(tail);
  const std::string_view spacing = tail.substr(0, tail.size() - comment.size());
  if (!comment.empty()) AddAttribute(*read.mutable_attributes(), kComment, "Z", comment);
  if (spacing != (comment.empty() ? "" : "\t")) {
    AddHint(*read.mutable_hints(), kSpacingHint, spacing);
  }
}

Status ParseRange(std::string_view start_text, std::string_view end_text, Diagnostics& diagnostics,
                  v1::Placement& read) {
  const std::optional<uint64_t> start = ParseUnsigned(start_text);
  const std::optional<uint64_t> end = ParseUnsigned(end_text);
  if (!start || !end || *start == 0 || *end >= kMaxCoordinate) {
    return diagnostics.Error("start and end must be positions from 1, not \"{}\" and \"{}\"",
                             Excerpt(start_text), Excerpt(end_text));
  }
  if (*start > *end) return diagnostics.Error("start {} lies after end {}", *start, *end);
  SetInterval({*start - 1, *end}, *read.mutable_interval());
  if (start_text[0] == '0' || end_text[0] == '0') {
    AddHint(*read.mutable_hints(), kRangeHint, fmt::format("{}\t{}", start_text, end_text));
  }
  return {};
}

Status ParseScore(std::string_view text, Diagnostics& diagnostics, v1::Placement& read) {
  if (text == ".") return {};
  const std::optional<double> score = ParseReal(text);
  if (!score) return diagnostics.Error("the score \"{}\" is no number", Excerpt(text));
  if (*score == -1) {
    AddHint(*read.mutable_hints(), kNoScoreHint, text);
  } else {
    AddAttribute(*read.mutable_attributes(), kScore, "f", text);
  }
  return {};
}

Status ExpectConstant(std::string_view what, std::string_view text, std::string_view expected,
                      std::string_view hint, Diagnostics& diagnostics, v1::Placement& read) {
  if (IsWord(text, expected)) return {};
  AddHint(*read.mutable_hints(), hint, text);
  return diagnostics.Deviation("constant-column", "the {} is \"{}\", not \"{}\"", what,
                               Excerpt(text), expected);
}

}  // namespace

Status ParseReadLine(std::string_view line, Diagnostics& diagnostics, v1::Placement& read) {
  const Columns columns = SplitColumns(line);
  if (columns.count < kFixedColumns) {
    return diagnostics.Error("a read needs 9 tab-separated columns, but \"{}\" has {}{}",
                             Excerpt(line, 40), columns.count,
                             line.find('#') == std::string_view::npos ? "" : " before its \"#\"");
  }
  const auto& fixed = columns.fixed;
  if (!IsUtf8(fixed[kName])) {
    return diagnostics.Error("the name \"{}\" is not UTF-8", Excerpt(fixed[kName]));
  }
  read.Clear();
  read.mutable_read()->assign(fixed[kName]);
  WEFT_TRY(ParseRange(fixed[kStart], fixed[kEnd], diagnostics, read));
  WEFT_TRY(ParseScore(fixed[kScoreColumn], diagnostics, read));
  if (fixed[kStrand] != "+" && fixed[kStrand] != "-") {
    return diagnostics.Error("the strand must be + or -, not \"{}\"", Excerpt(fixed[kStrand]));
  }
  read.set_reverse(fixed[kStrand] == "-");
  AddAttributesAndComment(columns.rest, read);

  if (!columns.tabs) {
    WEFT_TRY(diagnostics.Deviation("spaces-for-tabs", "columns are separated by spaces, not tabs"));
  }
  WEFT_TRY(ExpectConstant("source", fixed[kSource], "solid", kSourceHint, diagnostics, read));
  WEFT_TRY(ExpectConstant("feature", fixed[kFeature], "read", kFeatureHint, diagnostics, read));
  return ExpectConstant("frame", fixed[kFrame], ".", kFrameHint, diagnostics, read);
}

bool HasSolidColumns(std::string_view line) {
  const Columns columns = SplitColumns(line);
  return columns.count > kEnd && IsWord(columns.fixed[kSource], "solid") &&
         IsWord(columns.fixed[kFeature], "read");
}

}  // namespace weft::solid
