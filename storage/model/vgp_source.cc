#include "storage/model/vgp_source.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "storage/model/edges.h"
#include "storage/model/text.h"
#include "storage/model/vgp_line.h"

namespace weft::vgp {

Result<Reference> Reference::Parse(std::string_view line) {
  Fields fields;
  WEFT_TRY(fields.Parse(line.substr(1), "s"));
  Reference reference{.forward = line.front() == '>', .name = std::string(fields[0].text)};
  if (!reference.forward) {
    const std::string_view next = SkipBlanks(fields.free_text);
    const bool has_letter = !next.empty() && absl::ascii_isalpha(next.front());
    WEFT_TRY(fields.Parse(line.substr(1), has_letter ? "sci" : "si"));
    if (fields.values.back().number < 0) return Status::InvalidInput("the count is negative");
    reference.letter = has_letter ? next.front() : '\0';
    reference.count = fields.values.back().size();
  }
  reference.free_text = fields.free_text;
  return reference;
}

std::string Reference::ToLine() const {
  std::string line = fmt::format("{} {}", forward ? '>' : '<', Counted(name));
  if (letter != 0) line.append(" ").push_back(letter);
  if (count) line += fmt::format(" {}", *count);
  return line + free_text;
}

std::string_view BaseName(std::string_view path) {
  path.remove_prefix(path.rfind('/') + 1);
  if (path.ends_with(".gz") || path.ends_with(".zst")) path = path.substr(0, path.rfind('.'));
  return path;
}

std::optional<size_t> FindSource(std::span<const v1::Source> sources, std::string_view name,
                                 std::string_view referrer) {
  const auto folder_of = [](std::string_view path) {
    return std::filesystem::path(path).lexically_normal().parent_path();
  };
  std::optional<size_t> last;
  for (size_t index = sources.size(); index-- > 0;) {
    if (BaseName(sources[index].name()) != BaseName(name)) continue;
    if (folder_of(sources[index].name()) == folder_of(referrer)) return index;
    if (!last) last = index;
  }
  return last;
}

std::optional<Dialect> DialectOf(const v1::Source& source) {
  std::optional<Dialect> dialect;
  for (const v1::Hint& hint : source.hints()) {
    if (hint.key() != kOpeningHint || hint.value().empty()) continue;
    if (!dialect) {
      dialect = Dialect::FromFirstLine(hint.value());
    } else if (!dialect->Refine(hint.value()).ok()) {
      return std::nullopt;
    }
  }
  return dialect;
}

std::vector<Reference> ReferencesOf(const v1::Source& source) {
  std::vector<Reference> references;
  for (const v1::Hint& hint : source.hints()) {
    if (hint.key() != kReferenceHint || hint.value().empty()) continue;
    if (Result<Reference> parsed = Reference::Parse(hint.value()); parsed.ok())
      references.push_back(*std::move(parsed));
  }
  return references;
}

std::vector<Reference> NeededReferences(Type type, std::vector<Reference> all) {
  if (!HoldsMatches(type) || !std::ranges::all_of(all, &Reference::forward))
    std::erase_if(all, [](const Reference& reference) { return reference.forward; });
  return all;
}

Range SpanOf(const v1::Source& source, v1::RecordKind kind) {
  for (const v1::Source::Span& span : source.spans()) {
    if (span.kind() == kind) return {span.first(), span.first() + span.count()};
  }
  return {};
}

std::optional<uint64_t> NumberInName(std::string_view name) {
  return ParseUnsigned(name.substr(name.rfind(':') + 1));
}

bool LacksIntervals(const Hints& hints) { return FindHint(hints, kIntervalsHint) == ""; }

void OrientMatch(bool reverse, std::optional<uint64_t> first_length,
                 std::optional<uint64_t> second_length, v1::Edge& edge) {
  const Range first = ToRange(edge.first_interval());
  const Range second = ToRange(edge.second_interval());
  if (first.size() == 0 && second.size() == 0) {
    const bool both_ends = first.end == first_length && second.end == second_length;
    reverse = (first.end == 0 && second.end == 0) || (first.end > 0 && second.end > 0 && both_ends);
  }
  edge.mutable_first()->set_reverse(false);
  edge.mutable_second()->set_reverse(reverse);
  // An interval cannot be seen to reach the end of a sequence of unknown length.
  ClassifyEdge(first_length.value_or(kMaxCoordinate), second_length.value_or(kMaxCoordinate), edge);
}

std::string DescribeOrientation(const v1::Edge& edge) {
  std::string_view kind = "internal";
  if (edge.kind() == v1::Edge::KIND_DOVETAIL) kind = "dovetail";
  if (edge.kind() == v1::Edge::KIND_CONTAINMENT) kind = "containment";
  return fmt::format("{}{},{},{}", edge.first().reverse() ? '-' : '+',
                     edge.second().reverse() ? '-' : '+', kind, edge.second_leads() ? 'b' : 'a');
}

}  // namespace weft::vgp
