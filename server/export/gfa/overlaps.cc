#include "server/export/gfa/overlaps.h"

#include <algorithm>
#include <optional>

namespace weft::gfa {

Cigar CigarOfLengths(uint64_t reference, uint64_t query) {
  const uint64_t matched = std::min(reference, query);
  Cigar cigar;
  cigar.Append(matched, 'M');
  cigar.Append(reference - matched, 'D');
  cigar.Append(query - matched, 'I');
  return cigar;
}

Cigar FittingCigar(std::string_view cigar, uint64_t reference, uint64_t query, Losses& losses) {
  const std::optional<Cigar> stated = Cigar::Parse(cigar);
  if (stated && stated->ReferenceLength() == reference && stated->QueryLength() == query) {
    return *stated;
  }
  losses.Add("alignments that do not fit their segments", cigar.empty() ? 0 : 1);
  return CigarOfLengths(reference, query);
}

}  // namespace weft::gfa
