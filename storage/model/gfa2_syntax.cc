#include "storage/model/gfa2_syntax.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <algorithm>

namespace weft::gfa2 {

std::string SpellInterval(Dialect dialect, Range range, std::optional<uint64_t> length) {
  if (range.end != length) return absl::StrCat(range.begin, "\t", range.end);
  if (dialect == Dialect::kGfa2)
    return absl::StrCat(range.begin, range.size() == 0 ? "$\t" : "\t", range.end, "$");
  return range.begin == 0 ? "0\t$0" : absl::StrCat("$", range.size(), "\t$0");
}

std::string SpellAlignment(const v1::Alignment& alignment) {
  if (!alignment.cigar().empty()) return alignment.cigar();
  return alignment.trace().empty() ? "*" : absl::StrJoin(alignment.trace(), ",");
}

std::string SpellDistance(Dialect dialect, const v1::Gap& gap) {
  if (dialect == Dialect::kGfa2 && !gap.has_variance()) return absl::StrCat(gap.distance(), "\t*");
  return absl::StrCat(gap.distance(), "\t", gap.variance());
}

bool HasOnlyOperationsOf(Dialect dialect, const Cigar& cigar) {
  const std::string_view allowed = dialect == Dialect::kDaf ? "MDIPX=" : "MDIP";
  return std::ranges::all_of(cigar.runs(), [allowed](const Cigar::Run& run) {
    return allowed.find(run.operation) != std::string_view::npos;
  });
}

bool TraceFits(const v1::Alignment& alignment, Range first, uint64_t second_size) {
  for (const uint64_t value : alignment.trace()) {
    if (value > second_size) return false;
    second_size -= value;
  }
  const uint64_t spacing = alignment.trace_spacing();
  const auto panels_in = [spacing](uint64_t bases) {
    return bases / spacing + (bases % spacing == 0 ? 0 : 1);
  };
  const auto panels = static_cast<uint64_t>(alignment.trace_size());
  return second_size == 0 && (panels == panels_in(first.size()) ||
                              panels == panels_in(first.end) - first.begin / spacing);
}

void TurnEdge(v1::Edge& edge) {
  edge.mutable_first()->set_reverse(!edge.first().reverse());
  edge.mutable_second()->set_reverse(!edge.second().reverse());
  if (edge.kind() == v1::Edge::KIND_DOVETAIL) edge.set_second_leads(!edge.second_leads());
  if (const std::optional<Cigar> cigar = Cigar::Parse(edge.alignment().cigar()))
    edge.mutable_alignment()->set_cigar(cigar->Reversed().ToString());
}

}  // namespace weft::gfa2
