#include "storage/model/colour_code.h"

#include <algorithm>
#include <vector>

#include "storage/model/text.h"

namespace weft {
namespace {

// Indexed by PlainBaseRank.
constexpr std::string_view kRankedBases = "ACGTN";
constexpr size_t kPlainBases = 4;

// kPlainBases for any other letter.
size_t PlainBaseRank(char base) {
  switch (base | ('a' - 'A')) {
    case 'a':
      return 0;
    case 'c':
      return 1;
    case 'g':
      return 2;
    case 't':
      return 3;
    default:
      return kPlainBases;
  }
}

}  // namespace

std::optional<ColourCode> ColourCode::Parse(std::string_view text) {
  std::vector<std::string_view> entries;
  Split(text, ',', entries);
  std::string digits(kPlainBases * kPlainBases, kMissingColour);
  if (entries.size() != digits.size()) return std::nullopt;
  for (std::string_view entry : entries) {
    entry = Trim(entry);
    if (entry.size() != 4 || entry[2] != '=' || !HasOnlyPlainBases(entry.substr(0, 2))) {
      return std::nullopt;
    }
    digits[kPlainBases * PlainBaseRank(entry[0]) + PlainBaseRank(entry[1])] = entry[3];
  }
  return FromDigits(digits);
}

std::string ColourCode::ToString() const {
  std::string text;
  for (size_t pair = 0; pair < colours_.size(); ++pair) {
    if (pair > 0) text += ',';
    text +=
        {kRankedBases[pair / kPlainBases], kRankedBases[pair % kPlainBases], '=', colours_[pair]};
  }
  return text;
}

std::optional<ColourCode> ColourCode::FromDigits(std::string_view digits) {
  ColourCode code;
  if (digits.size() != code.colours_.size()) return std::nullopt;
  for (size_t pair = 0; pair < digits.size(); ++pair) {
    const char colour = digits[pair];
    const size_t row = pair - pair % kPlainBases;
    if (colour < '0' || colour > '9' || digits.find(colour, row) != pair) return std::nullopt;
    code.colours_[pair] = colour;
  }
  return code;
}

char ColourCode::Colour(char base, char next) const {
  const size_t from = PlainBaseRank(base);
  const size_t to = PlainBaseRank(next);
  if (from == kPlainBases || to == kPlainBases) return kMissingColour;
  return colours_[kPlainBases * from + to];
}

char ColourCode::Next(char base, char colour) const {
  const size_t from = PlainBaseRank(base);
  if (from == kPlainBases) return 'N';
  size_t to = 0;
  while (to < kPlainBases && colours_[kPlainBases * from + to] != colour) ++to;
  return kRankedBases[to];
}

std::string ColourCode::Encode(std::string_view bases) const {
  std::string read(bases);
  if (read.empty()) return read;
  read[0] = kRankedBases[PlainBaseRank(bases[0])];
  for (size_t i = 1; i < bases.size(); ++i) read[i] = Colour(bases[i - 1], bases[i]);
  return read;
}

std::string ColourCode::Decode(std::string_view colour_read) const {
  std::string bases(colour_read);
  if (bases.empty()) return bases;
  bases[0] = kRankedBases[PlainBaseRank(bases[0])];
  for (size_t i = 1; i < bases.size(); ++i) bases[i] = Next(bases[i - 1], colour_read[i]);
  return bases;
}

std::string ColourCode::FromInstrument(std::string_view instrument_read) const {
  if (instrument_read.size() < 2) return {};
  std::string read(instrument_read.substr(1));
  read[0] = Next(instrument_read[0], instrument_read[1]);
  return read;
}

std::string ColourCode::ToInstrument(char primer_base, std::string_view colour_read) const {
  std::string read(1, primer_base);
  if (colour_read.empty()) return read;
  read += Colour(primer_base, colour_read[0]);
  return read.append(colour_read.substr(1));
}

bool HasOnlyPlainBases(std::string_view bases) {
  return std::ranges::all_of(bases, [](char base) { return PlainBaseRank(base) != kPlainBases; });
}

}  // namespace weft
