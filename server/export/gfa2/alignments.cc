#include "server/export/gfa2/alignments.h"

#include <fmt/core.h>

#include <optional>

namespace weft::gfa2 {
namespace {

// A soft clip becomes an insertion if the interval includes it.
Cigar WithOperationsOf(Dialect dialect, const Cigar& cigar, uint64_t second_size) {
  const bool clips_count = cigar.QueryLength() == second_size;
  Cigar plain;
  for (auto [length, operation] : cigar.runs()) {
    if (operation == 'H' || (operation == 'S' && !clips_count)) continue;
    if (operation == 'S') operation = 'I';
    if (operation == 'N') operation = 'D';
    if ((operation == '=' || operation == 'X') && dialect == Dialect::kGfa2) operation = 'M';
    plain.Append(length, operation);
  }
  return plain;
}

void ConformCigar(const Document& document, Range first, uint64_t second_size,
                  v1::Alignment& alignment) {
  std::optional<Cigar> cigar = Cigar::Parse(alignment.cigar());
  if (cigar && !HasOnlyOperationsOf(document.dialect(), *cigar)) {
    document.job().losses.Add("CIGAR operations");
    cigar = WithOperationsOf(document.dialect(), *cigar, second_size);
    alignment.set_cigar(cigar->ToString());
  }
  if (!cigar || cigar->ReferenceLength() != first.size() || cigar->QueryLength() != second_size) {
    document.job().losses.Add("CIGARs that do not fit their intervals");
    alignment.clear_cigar();
  }
}

}  // namespace

void ConformAlignment(const Document& document, Range first, uint64_t second_size,
                      v1::Alignment& alignment) {
  if (!alignment.cigar().empty()) ConformCigar(document, first, second_size, alignment);
  if (alignment.trace().empty()) return;
  if (!alignment.cigar().empty() || alignment.trace_spacing() == 0 ||
      (document.daf() && !TraceFits(alignment, first, second_size))) {
    document.job().losses.Add("traces");
    alignment.clear_trace();
  }
}

void StateSpacing(const Document& document, const v1::Alignment& alignment,
                  const Attributes& attributes, gfa::TagWriter& tags) {
  if (alignment.trace().empty() || alignment.trace_spacing() == 0) return;
  if (document.verbatim() && FindAttribute(attributes, "TS") != nullptr) return;
  tags.Omit("TS");
  if (alignment.trace_spacing() != document.spacing())
    tags.Add(fmt::format("TS:i:{}", alignment.trace_spacing()));
}

}  // namespace weft::gfa2
