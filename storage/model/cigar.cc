#include "storage/model/cigar.h"

#include <algorithm>

#include "storage/model/handle.h"
#include "storage/model/text.h"

namespace weft {

std::optional<Cigar> Cigar::Parse(std::string_view text) {
  constexpr std::string_view kOperations = "MIDNSHPX=";
  if (text.empty()) return std::nullopt;
  Cigar cigar;
  uint64_t total = 0;
  while (!text.empty()) {
    const size_t digits = text.find_first_not_of("0123456789");
    if (digits == std::string_view::npos) return std::nullopt;
    const std::optional<uint64_t> length = ParseUnsigned(text.substr(0, digits));
    if (!length || *length >= kMaxCoordinate - total) return std::nullopt;
    if (kOperations.find(text[digits]) == std::string_view::npos) return std::nullopt;
    total += *length;
    cigar.runs_.push_back({*length, text[digits]});
    text.remove_prefix(digits + 1);
  }
  return cigar;
}

void Cigar::Append(uint64_t length, char operation) {
  if (length == 0) return;
  if (!runs_.empty() && runs_.back().operation == operation) {
    runs_.back().length += length;
  } else {
    runs_.push_back({length, operation});
  }
}

uint64_t Cigar::ReferenceLength() const { return LengthOf("MDNX="); }

uint64_t Cigar::QueryLength() const { return LengthOf("MISX="); }

uint64_t Cigar::LengthOf(std::string_view operations) const {
  uint64_t length = 0;
  for (const Run& run : runs_) {
    if (operations.find(run.operation) != std::string_view::npos) length += run.length;
  }
  return length;
}

Cigar Cigar::Reversed() const {
  Cigar reversed = *this;
  std::reverse(reversed.runs_.begin(), reversed.runs_.end());
  return reversed;
}

Cigar Cigar::Swapped() const {
  Cigar swapped = *this;
  for (Run& run : swapped.runs_) {
    if (run.operation == 'I' || run.operation == 'S') {
      run.operation = 'D';
    } else if (run.operation == 'D' || run.operation == 'N') {
      run.operation = 'I';
    }
  }
  return swapped;
}

std::string Cigar::ToString() const {
  if (runs_.empty()) return "0M";
  std::string text;
  for (const Run& run : runs_) text += std::to_string(run.length) + run.operation;
  return text;
}

}  // namespace weft
