// The lines with which assemblers say where reads lie on a segment.
#pragma once

#include <optional>
#include <string_view>

#include "storage/model/graph_sink.h"

namespace weft::gfa {

// Reads hifiasm's "A segment offset strand read start end" or miniasm's "a segment offset
// read[:first-last] strand increment". Gives nothing for any other line, or if the placement could
// not be written back as the same text.
std::optional<v1::Placement> ParseReadLine(std::string_view line, const GraphSink& sink);

}  // namespace weft::gfa
