// The alignment column of E and F lines.
#pragma once

#include <cstdint>

#include "server/export/gfa2/document.h"

namespace weft::gfa2 {

// Cuts `alignment` down to what the dialect allows for these intervals, and counts the losses.
void ConformAlignment(const Document& document, Range first, uint64_t second_size,
                      v1::Alignment& alignment);

// Adds the TS tag that a trace needs where the header gives another spacing. Call it before the
// line's `attributes` are written.
void StateSpacing(const Document& document, const v1::Alignment& alignment,
                  const Attributes& attributes, gfa::TagWriter& tags);

}  // namespace weft::gfa2
