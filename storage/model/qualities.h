// Quality values as formats that write them in decimal have them.
#pragma once

#include <cstdint>

#include "storage/model/padding.h"
#include "weft/v1/model.pb.h"

namespace weft {

uint64_t QualityCount(const v1::Quality& quality);
double QualityAt(const v1::Quality& quality, uint64_t index);

// Values are held as Phred characters for as long as the type and every value allow it.
void AppendQuality(double value, v1::Quality& quality);
// Turns one value for each column of a row into one for each base.
void DropPadQualities(const Pads& pads, v1::Quality& quality);

}  // namespace weft
