// The part of spelling.h that writes edges as overlaps.
#include <absl/strings/str_join.h>
#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "server/export/gaf1999/spelling.h"
#include "storage/model/edges.h"
#include "storage/model/gaf_conventions.h"
#include "storage/model/vgp_source.h"

namespace weft::gaf {
namespace {

// The same edge with its leading segment first, and within the lengths.
v1::Edge Normalized(const v1::Edge& edge, End& first, End& second) {
  v1::Edge result = edge;
  if (edge.second_leads()) {
    result.mutable_alignment()->set_cigar(ViewFromLeader(edge).cigar);
    result.mutable_first()->Swap(result.mutable_second());
    result.mutable_first_interval()->Swap(result.mutable_second_interval());
    std::swap(first, second);
  }
  const auto clamp = [](v1::Interval& interval, uint64_t length) {
    SetInterval({std::min(interval.begin(), length), std::min(interval.end(), length)}, interval);
  };
  clamp(*result.mutable_first_interval(), first.length);
  clamp(*result.mutable_second_interval(), second.length);
  // A segment of unknown length is written with the length that its other records need.
  if (edge.kind() == v1::Edge::KIND_DOVETAIL) {
    SetDovetail(ToRange(result.first_interval()).size(), first.length,
                ToRange(result.second_interval()).size(), second.length, result);
  }
  return result;
}

OrientedType TypeFor(const v1::Edge& edge) {
  const bool blunt =
      ToRange(edge.first_interval()).size() == 0 && ToRange(edge.second_interval()).size() == 0;
  OrientedType::Kind kind = OrientedType::kLocal;
  if (edge.kind() == v1::Edge::KIND_CONTAINMENT) kind = OrientedType::kContains;
  if (edge.kind() == v1::Edge::KIND_DOVETAIL)
    kind = blunt ? OrientedType::kAbut : OrientedType::kLink;
  return {kind, edge.first().reverse(), edge.second().reverse()};
}

// An empty interval is shown by a base beside it.
std::string SideText(End end, Range range, bool reverse) {
  const uint64_t last = std::max<uint64_t>(range.end, 1);
  return std::to_string(end.id) + RangeText({std::min(range.begin, last - 1), last}, reverse);
}

Result<std::string> AlignLines(const v1::Edge& edge, const ExportJob& job) {
  const std::optional<Cigar> cigar = Cigar::Parse(edge.alignment().cigar());
  if (!cigar) return std::string();
  if (cigar->ReferenceLength() != ToRange(edge.first_interval()).size() ||
      cigar->QueryLength() != ToRange(edge.second_interval()).size()) {
    job.losses.Add("CIGARs that do not fit their intervals");
    return std::string();
  }
  uint64_t dashes = 0;
  for (const Cigar::Run& run : cigar->runs()) {
    if (std::string_view("IDNS").find(run.operation) != std::string_view::npos)
      dashes += run.length;
  }
  WEFT_TRY(job.context.limits().line_bytes.Check(dashes * sizeof(int64_t)));
  const std::optional<std::string_view> stated = FindHint(edge.hints(), kAlignHint);
  const std::string list =
      stated ? std::string(*stated) : absl::StrJoin(AlignList(edge, *cigar), " ");
  return fmt::format("<align>\n{}{}</align>\n", list, list.empty() ? "" : "\n");
}

}  // namespace

Result<std::string> OverlapText(const v1::Edge& edge, std::string_view name, uint64_t id, End first,
                                End second, const ExportJob& job) {
  Losses& losses = job.losses;
  LoseAlignmentDetail(edge.alignment(), losses);
  const std::optional<OrientedType> stated = OrientedType::Parse(TypeOf(edge.hints()));
  const bool past_end =
      edge.first_interval().end() > first.length || edge.second_interval().end() > second.length;
  const bool as_read = FindHint(edge.hints(), kIdHint) && (!stated || stated->is_gap()) &&
                       (job.subgraph.whole() || !past_end);
  losses.Add("positions past a segment's end", past_end && !as_read ? 1 : 0);
  losses.Add("unknown match intervals", vgp::LacksIntervals(edge.hints()) ? 1 : 0);
  const v1::Edge shown = as_read ? edge : Normalized(edge, first, second);
  const OrientedType type = TypeFor(shown);
  const Range a = ToRange(shown.first_interval());
  const Range b = ToRange(shown.second_interval());

  std::string text = Opening(
      "overlap", as_read ? std::string(TypeOf(edge.hints())) : type.ToString(), name, losses);
  text += fmt::format("{}\n<spec> {} {}\n", id, SideText(first, a, type.first_reverse),
                      SideText(second, b, type.second_reverse));
  WEFT_ASSIGN(const std::string align, AlignLines(shown, job));
  text += align;
  if (type.kind != OrientedType::kAbut) {
    if (a.size() == 0) text += fmt::format("<score({})> {}\n", kEmptyFirstType, a.begin);
    if (b.size() == 0) text += fmt::format("<score({})> {}\n", kEmptySecondType, b.begin);
  }
  return text + ScoreLines(edge.attributes(), "edge attributes", losses) + "</overlap>\n";
}

}  // namespace weft::gaf
