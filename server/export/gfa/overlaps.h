// The overlap column, which is all that GFA 1 has to say how long an alignment is.
#pragma once

#include <cstdint>
#include <string_view>

#include "server/export/writer.h"
#include "storage/model/cigar.h"

namespace weft::gfa {

// Matches as many bases as it can, and leaves the difference to a last run.
Cigar CigarOfLengths(uint64_t reference, uint64_t query);

// `cigar` if it spans these lengths. Otherwise the above, and a stated `cigar` is lost.
Cigar FittingCigar(std::string_view cigar, uint64_t reference, uint64_t query, Losses& losses);

}  // namespace weft::gfa
