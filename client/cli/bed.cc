#include "client/cli/bed.h"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

#include "client/cli/input_file.h"
#include "storage/model/text.h"

namespace weft::cli {
namespace {

using Fields = std::vector<std::string_view>;

// Spreadsheets put quotes around a field that has a comma.
std::string_view Unquote(std::string_view field) {
  const bool quoted = field.size() >= 2 && field.starts_with('"') && field.ends_with('"');
  return quoted ? field.substr(1, field.size() - 2) : field;
}

// Tabs separate fields if there are enough of them, so that names may hold spaces.
void SplitBedLine(std::string_view line, Fields& fields) {
  Split(line, '\t', fields);
  if (fields.size() < 3 || Trim(fields[1]).empty() || Trim(fields[2]).empty() ||
      Trim(fields[2]).find(' ') != std::string_view::npos) {
    SplitWords(line, fields);
  }
  for (std::string_view& field : fields) field = Unquote(Trim(field));
}

bool HasDigit(std::string_view text) {
  return std::ranges::any_of(text, [](char letter) { return letter >= '0' && letter <= '9'; });
}

bool IsBedPreamble(const Fields& fields) {
  if (fields.empty() || fields[0].starts_with('#')) return true;
  const bool has_position = fields.size() > 1 && ParseUnsigned(fields[1]);
  return (fields[0] == "track" || fields[0] == "browser") && !has_position;
}

// Such as "chrom start end". A row with a mistyped number must not pass for one.
bool IsBedHeaderRow(const Fields& fields) {
  const auto is_title = [](std::string_view field) {
    return !field.empty() && field != "NA" && field != "." && !HasDigit(field.substr(0, 2));
  };
  return fields.size() >= 3 && !HasDigit(fields[0]) && is_title(fields[1]) && is_title(fields[2]);
}

Result<uint64_t> ParseBedPosition(std::string_view field, std::string_view what) {
  if (const std::optional<uint64_t> position = ParseUnsigned(field)) return *position;
  return Status::InvalidInput(
      fmt::format("the {} \"{}\" is not a whole number from 0 up", what, Excerpt(field)));
}

Status ParseBedRow(const Fields& fields, v1::Region& region) {
  if (fields.size() < 3)
    return Status::InvalidInput("a BED row needs a name, a start and an end, separated by tabs");
  if (!IsUtf8(fields[0]))
    return Status::InvalidInput(fmt::format("the name \"{}\" is not UTF-8", Excerpt(fields[0])));
  WEFT_ASSIGN(const uint64_t begin, ParseBedPosition(fields[1], "start"));
  WEFT_ASSIGN(const uint64_t end, ParseBedPosition(fields[2], "end"));
  if (end < begin)
    return Status::InvalidInput(fmt::format("the end {} is before the start {}", end, begin));
  region.mutable_text()->assign(fields[0]);
  region.mutable_interval()->set_begin(begin);
  region.mutable_interval()->set_end(end);
  if (fields.size() > 3 && fields[3] != ".")
    region.set_label(IsUtf8(fields[3]) ? std::string(fields[3]) : Excerpt(fields[3], 1000));
  region.set_reverse(fields.size() > 5 && fields[5] == "-");
  return {};
}

}  // namespace

Status ReadBed(const std::string& path, Regions& regions) {
  const int before = regions.size();
  bool first = true;
  Fields fields;
  WEFT_TRY(ForEachLineOf(path, [&](std::string_view line) {
    SplitBedLine(line, fields);
    if (IsBedPreamble(fields)) return Status();
    if (std::exchange(first, false) && IsBedHeaderRow(fields)) return Status();
    return ParseBedRow(fields, *regions.Add());
  }));
  if (regions.size() > before) return {};
  return Status::InvalidInput(path + ": the BED file has no regions");
}

}  // namespace weft::cli
