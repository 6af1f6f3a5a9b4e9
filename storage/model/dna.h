#pragma once

#include <string>
#include <string_view>

namespace weft {

// Keeps case and complements IUPAC codes; U pairs with A. Any other byte is its own complement.
char Complement(char base);
std::string ReverseComplement(std::string_view bases);

}  // namespace weft
