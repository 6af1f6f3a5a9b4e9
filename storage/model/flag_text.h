// What the programs' command lines have in common.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "storage/model/status.h"

namespace weft {

// Reads a number as people type it in a flag: "100000", "100,000", "100k" or "1.5M". The suffixes
// k, M, G and T are powers of 1000, and Ki, Mi, Gi and Ti of 1024; "b" or "B" may follow.
Result<uint64_t> ParseQuantity(std::string_view text, uint64_t max = UINT64_MAX);

// The environment variable that stands in for a flag: WEFT_TLS_CA for --tls-ca.
std::string VariableOfFlag(std::string_view flag);

}  // namespace weft
