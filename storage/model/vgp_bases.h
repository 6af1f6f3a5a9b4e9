// Which characters the sequences of a VGP file may hold.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "storage/model/vgp_dialect.h"

namespace weft::vgp {

// Reads hold A, C, G, T and N. A .seq file also carries other formats' letters and symbols.
inline bool AllowsBase(Type type, char base) {
  enum Where : uint8_t { kNowhere, kInSeq, kEverywhere };
  static constexpr std::array<Where, 256> kAllowed = [] {
    std::array<Where, 256> table{};
    for (size_t letter = 0; letter < 26; ++letter)
      table['A' + letter] = table['a' + letter] = kInSeq;
    for (const char symbol : std::string_view("=.-*")) table[static_cast<uint8_t>(symbol)] = kInSeq;
    for (const char plain : std::string_view("ACGTNacgtn"))
      table[static_cast<uint8_t>(plain)] = kEverywhere;
    return table;
  }();
  return kAllowed[static_cast<uint8_t>(base)] >= (type == Type::kSeq ? kInSeq : kEverywhere);
}

}  // namespace weft::vgp
