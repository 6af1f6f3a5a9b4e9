#include "storage/model/dna.h"

#include <algorithm>
#include <array>
#include <cstdint>

namespace weft {
namespace {

constexpr std::array<char, 256> kComplements = [] {
  constexpr std::string_view kFrom = "ACGTURYKMBVDHacgturykmbvdh";
  constexpr std::string_view kTo = "TGCAAYRMKVBHDtgcaayrmkvbhd";
  std::array<char, 256> table{};
  for (size_t byte = 0; byte < table.size(); ++byte) table[byte] = static_cast<char>(byte);
  for (size_t i = 0; i < kFrom.size(); ++i) table[static_cast<uint8_t>(kFrom[i])] = kTo[i];
  return table;
}();

}  // namespace

char Complement(char base) { return kComplements[static_cast<uint8_t>(base)]; }

std::string ReverseComplement(std::string_view bases) {
  std::string result(bases.size(), '\0');
  std::transform(bases.rbegin(), bases.rend(), result.begin(), Complement);
  return result;
}

}  // namespace weft
