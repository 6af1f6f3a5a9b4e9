#include "storage/model/qualities.h"

#include <absl/strings/match.h>

#include <cmath>
#include <utility>

namespace weft {
namespace {

constexpr int kPhredOffset = 33;
constexpr int kMaxPhred = 93;

bool FitsPhred(double value, const v1::Quality& quality) {
  if (value < 0 || value > kMaxPhred || value != std::floor(value)) return false;
  if (!quality.phred().empty()) return true;
  return quality.values().empty() &&
         (quality.type().empty() || absl::EqualsIgnoreCase(quality.type(), "Phred"));
}

}  // namespace

uint64_t QualityCount(const v1::Quality& quality) {
  return quality.phred().size() + quality.values().size();
}

double QualityAt(const v1::Quality& quality, uint64_t index) {
  if (quality.phred().empty()) return quality.values(static_cast<int>(index));
  return static_cast<unsigned char>(quality.phred()[index]) - kPhredOffset;
}

void AppendQuality(double value, v1::Quality& quality) {
  if (FitsPhred(value, quality)) {
    quality.mutable_phred()->push_back(static_cast<char>(kPhredOffset + value));
    return;
  }
  for (size_t i = 0; i < quality.phred().size(); ++i) quality.add_values(QualityAt(quality, i));
  quality.clear_phred();
  quality.add_values(value);
}

void DropPadQualities(const Pads& pads, v1::Quality& quality) {
  v1::Quality kept;
  kept.set_type(quality.type());
  const uint64_t bases = QualityCount(quality) - pads.size();
  for (uint64_t base = 0; base < bases; ++base)
    AppendQuality(QualityAt(quality, pads.ColumnOf(base)), kept);
  quality = std::move(kept);
}

}  // namespace weft
