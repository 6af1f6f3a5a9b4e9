// The line that names a FASTA record.
#pragma once

#include <string_view>

#include "weft/v1/model.pb.h"

namespace weft::fasta {

// The attribute that holds a description. SAM uses this tag for a reference's.
inline constexpr std::string_view kDescription = "DS";

// Sets the name and description from what follows the '>'.
void ReadHeader(std::string_view header, v1::Segment& segment);

}  // namespace weft::fasta
