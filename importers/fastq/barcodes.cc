#include "importers/fastq/barcodes.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

namespace weft::fastq {
namespace {

constexpr std::string_view kBarcodeLetters = "ACGTacgt";
constexpr Barcode kBaseMask = 3;

size_t ShiftOf(size_t position) { return 2 * (kBarcodeBases - 1 - position); }

}  // namespace

std::string SpellBarcode(Barcode barcode) {
  std::string bases(kBarcodeBases, 'N');
  for (size_t i = 0; i < kBarcodeBases; ++i) {
    bases[i] = kBarcodeLetters[barcode >> ShiftOf(i) & kBaseMask];
  }
  return bases;
}

RawBarcode RawBarcode::Of(std::string_view bases) {
  RawBarcode raw;
  raw.uncalled = 0;
  for (size_t i = 0; i < kBarcodeBases; ++i) {
    const size_t letter = kBarcodeLetters.find(bases[i]);
    if (letter == std::string_view::npos) {
      ++raw.uncalled;
      raw.last_uncalled = static_cast<uint8_t>(i);
    } else {
      raw.bits |= (static_cast<Barcode>(letter) & kBaseMask) << ShiftOf(i);
    }
  }
  return raw;
}

std::optional<Barcode> RawBarcode::Corrected(const BarcodeSet& valid) const {
  if (uncalled > 1) return std::nullopt;
  if (uncalled == 0 && valid.contains(bits)) return bits;
  std::optional<Barcode> found;
  for (size_t position = 0; position < kBarcodeBases; ++position) {
    if (uncalled == 1 && position != last_uncalled) continue;
    for (Barcode change = 0; change <= kBaseMask; ++change) {
      const Barcode candidate = bits ^ change << ShiftOf(position);
      if (!valid.contains(candidate)) continue;
      if (found) return std::nullopt;
      found = candidate;
    }
  }
  return found;
}

BarcodeSet FrequentBarcodes(std::span<const RawBarcode> seen) {
  constexpr uint64_t kFrequent = 100;
  absl::flat_hash_map<Barcode, uint64_t> counts;
  uint64_t most = 0;
  for (const RawBarcode& raw : seen) {
    if (raw.uncalled == 0) most = std::max(most, ++counts[raw.bits]);
  }
  const uint64_t threshold = std::min(most, std::clamp<uint64_t>(most / 10 + 1, 2, kFrequent));
  BarcodeSet frequent;
  for (const auto& [barcode, count] : counts) {
    if (count >= threshold) frequent.insert(barcode);
  }
  return frequent;
}

}  // namespace weft::fastq
