// 10x barcodes, and the correction of their errors.
#pragma once

#include <absl/container/flat_hash_set.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace weft::fastq {

inline constexpr size_t kBarcodeBases = 16;

// Two bits for each base, so that barcodes sort alphabetically.
using Barcode = uint32_t;
using BarcodeSet = absl::flat_hash_set<Barcode>;

std::string SpellBarcode(Barcode barcode);

// A barcode as it was sequenced.
struct RawBarcode {
  // `bases` must have kBarcodeBases.
  static RawBarcode Of(std::string_view bases);

  // Itself if it is valid; else the valid barcode that differs in one base, if only one does.
  std::optional<Barcode> Corrected(const BarcodeSet& valid) const;

  Barcode bits = 0;
  uint8_t uncalled = kBarcodeBases;  // How many bases are not A, C, G or T.
  uint8_t last_uncalled = 0;         // Its position.
};

// Those seen 100 times. In a sample too small for that: more than a tenth as often as the
// commonest, and more than once if any is.
BarcodeSet FrequentBarcodes(std::span<const RawBarcode> seen);

}  // namespace weft::fastq
