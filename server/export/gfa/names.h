// Names that a GFA line cannot hold.
#pragma once

#include <string>
#include <string_view>

namespace weft::gfa {

// Percent-encodes, as in a URL, each byte that any version of GFA forbids where it stands in a
// name or a walk, and each '%'. Decoding restores the name. Apply it to illegal names only.
std::string EscapeName(std::string_view name);

}  // namespace weft::gfa
