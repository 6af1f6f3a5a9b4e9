// SOLiD's two-base encoding.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace weft {

inline constexpr char kMissingColour = '.';

// Gives each pair of neighbouring bases a colour, which is a digit. A "colour read" is a first base
// followed by one colour for each further base. Bases may be of either case.
class ColourCode {
 public:
  // The instrument's code: with A, C, G, T as 0 to 3, a colour is the XOR of its bases.
  ColourCode() = default;

  // Reads "AA=0,AC=1,...". Gives nothing unless each base has four distinct colours.
  static std::optional<ColourCode> Parse(std::string_view text);
  std::string ToString() const;

  // The same as just the 16 colours, from AA to TT.
  static std::optional<ColourCode> FromDigits(std::string_view digits);
  std::string_view digits() const { return {colours_.data(), colours_.size()}; }

  bool HasColour(char colour) const { return digits().find(colour) != std::string_view::npos; }
  // kMissingColour unless both are A, C, G or T.
  char Colour(char base, char next) const;
  // The base that `colour` leads to, in upper case, or N.
  char Next(char base, char colour) const;

  // A first base other than A, C, G or T becomes N.
  std::string Encode(std::string_view bases) const;
  // In upper case. After a missing colour every base is N.
  std::string Decode(std::string_view colour_read) const;

  // The instrument writes the last base of the primer, and a colour for the read's first base.
  std::string FromInstrument(std::string_view instrument_read) const;
  std::string ToInstrument(char primer_base, std::string_view colour_read) const;

  bool operator==(const ColourCode&) const = default;

 private:
  std::array<char, 16> colours_ = {'0', '1', '2', '3', '1', '0', '3', '2',
                                   '2', '3', '0', '1', '3', '2', '1', '0'};
};

// Whether all are A, C, G or T, in either case.
bool HasOnlyPlainBases(std::string_view bases);

}  // namespace weft
