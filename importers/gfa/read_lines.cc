#include "importers/gfa/read_lines.h"

#include <algorithm>
#include <array>

#include "storage/model/attributes.h"
#include "storage/model/edges.h"
#include "storage/model/gfa_syntax.h"
#include "storage/model/text.h"

namespace weft::gfa {
namespace {

std::optional<uint64_t> ParsePlainNumber(std::string_view text) {
  const std::optional<uint64_t> number = ParseUnsigned(text);
  const bool padded = text.size() > 1 && text.front() == '0';
  return number && !padded && *number < kMaxCoordinate / 2 ? number : std::nullopt;
}

template <size_t kCount>
std::array<std::string_view, kCount> TakeColumns(std::string_view& rest) {
  std::array<std::string_view, kCount> columns;
  for (std::string_view& column : columns) {
    if (!rest.empty()) column = TakeTabbedField(rest);
  }
  return columns;
}

bool SetRead(std::string_view name, std::string_view strand, v1::Placement& placement) {
  if (name.empty() || !IsUtf8(name) || (strand != "+" && strand != "-")) return false;
  placement.mutable_read()->assign(name);
  placement.set_external(true);
  placement.set_reverse(strand == "-");
  return true;
}

// Each of these two takes its columns from `rest`, and gives the length that the read covers.

std::optional<uint64_t> ParseHifiasmRead(std::string_view& rest, v1::Placement& placement) {
  const auto [strand, name, begin_text, end_text] = TakeColumns<4>(rest);
  const std::optional<uint64_t> begin = ParsePlainNumber(begin_text);
  const std::optional<uint64_t> end = ParsePlainNumber(end_text);
  if (!begin || !end || *end < *begin || !SetRead(name, strand, placement)) return std::nullopt;
  SetInterval({*begin, *end}, *placement.mutable_read_interval());
  AddHint(*placement.mutable_hints(), kHifiasmHint);
  return *end - *begin;
}

std::optional<uint64_t> ParseMiniasmRead(std::string_view& rest, v1::Placement& placement) {
  const auto [name, strand, increment_text] = TakeColumns<3>(rest);
  const std::optional<uint64_t> increment = ParsePlainNumber(increment_text);
  if (!increment || !SetRead(name, strand, placement)) return std::nullopt;
  AddHint(*placement.mutable_hints(), kMiniasmHint, increment_text);
  const size_t colon = name.rfind(':');
  const size_t dash = name.find('-', colon);
  if (colon == 0 || dash == std::string_view::npos) return increment;
  const std::optional<uint64_t> first = ParsePlainNumber(name.substr(colon + 1, dash - colon - 1));
  const std::optional<uint64_t> last = ParsePlainNumber(name.substr(dash + 1));
  if (!first || !last || *first == 0 || *last < *first) return increment;
  placement.mutable_read()->resize(colon);
  SetInterval({*first - 1, *last}, *placement.mutable_read_interval());
  return *last - *first + 1;
}

}  // namespace

std::optional<v1::Placement> ParseReadLine(std::string_view line, const GraphSink& sink) {
  std::string_view rest = line.substr(1);
  const auto [segment, offset_text] = TakeColumns<2>(rest);
  const std::optional<uint64_t> offset = ParsePlainNumber(offset_text);
  if (!offset || segment.empty() || !IsUtf8(segment)) return std::nullopt;
  v1::Placement placement;
  const std::optional<uint64_t> covered =
      (line.front() == 'A' ? ParseHifiasmRead : ParseMiniasmRead)(rest, placement);
  if (!covered) return std::nullopt;
  // The last reads of a circular contig run past its end.
  uint64_t end = *offset + *covered;
  if (const std::optional<SegmentId> id = sink.Find(segment)) {
    end = std::clamp(sink.Length(*id).value_or(end), *offset, end);
  }
  placement.mutable_segment()->assign(segment);
  SetInterval({*offset, end}, *placement.mutable_interval());
  ParseTagText(rest, *placement.mutable_attributes());
  return placement;
}

}  // namespace weft::gfa
