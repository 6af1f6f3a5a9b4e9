// A chunk of sequence at two bits a base, with runs for lower case and for other letters.
#pragma once

#include <string>
#include <string_view>

#include "storage/model/status.h"

namespace weft {

// Takes any bytes, up to kChunkSize of them. Text that is mostly not ACGT is stored as it is.
std::string PackBases(std::string_view letters);
Result<std::string> UnpackBases(std::string_view value);

}  // namespace weft
