// A line of SOLiD GFF in the model. The read is a Segment. Its Placement has the line's attributes,
// without a type, and the score and comment, with one.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "storage/model/colour_code.h"
#include "weft/v1/model.pb.h"

namespace weft {
namespace solid {

inline constexpr std::string_view kFormat = "solid-gff";
inline constexpr std::string_view kScore = "score";
inline constexpr std::string_view kComment = "comment";
// The metadata line of a file that was cut out of another, and so may lack some reads' mates.
inline constexpr std::string_view kIncompleteMates = "mates incomplete";

// Hints of a placement, each only where it differs from the usual.
inline constexpr std::string_view kCodeHint = "solid.code";         // ColourCode::digits().
inline constexpr std::string_view kPrimerHint = "solid.primer";     // The primer's last base.
inline constexpr std::string_view kRepeatHint = "solid.repeat";     // The read's name has a "#n".
inline constexpr std::string_view kNoScoreHint = "solid.no_score";  // "-1" in place of ".".
inline constexpr std::string_view kSourceHint = "solid.source";
inline constexpr std::string_view kFeatureHint = "solid.feature";
inline constexpr std::string_view kRangeHint = "solid.range";  // Start and end, as written.
inline constexpr std::string_view kFrameHint = "solid.frame";
inline constexpr std::string_view kAttributesHint = "solid.attributes";  // Oddly spaced ones.
inline constexpr std::string_view kSpacingHint = "solid.spacing";        // After the attributes.
// Hints of a note: how many reads precede it, and the blanks before its "#".
inline constexpr std::string_view kAfterHint = "solid.after";
inline constexpr std::string_view kIndentHint = "solid.indent";
// Hint of a source whose metadata changes between reads.
inline constexpr std::string_view kMixedHint = "solid.mixed";

// The text of a "##" line, split at its first blank.
struct MetadataLine {
  explicit MetadataLine(std::string_view text);

  std::string key;  // In lower case.
  std::string_view value;
};

// "F3" or "R3" if the name holds one after an underscore; else empty.
std::string_view PrimerSet(std::string_view name);
// The name with the other primer set. Empty if it has none.
std::string MateName(std::string_view name);

// Ascends in a fragment-ordered file.
struct FragmentKey {
  FragmentKey() = default;
  FragmentKey(uint64_t reference_index, uint64_t start_position, std::string_view name);
  friend auto operator<=>(const FragmentKey&, const FragmentKey&) = default;

  uint64_t reference = 0;
  uint64_t start = 0;
  // From a name "panel_x_y_primer"; else 0.
  uint32_t panel = 0;
  uint32_t x = 0;
  uint32_t y = 0;
  bool r3 = false;
};

// An attribute of the line, supplied or derived, or null.
const v1::Attribute* FindLineAttribute(const v1::Placement& read, std::string_view key);
// kScore or kComment, or null.
const v1::Attribute* FindColumn(const v1::Placement& read, std::string_view name);
ColourCode CodeOf(const v1::Placement& read);

// Adds, as derived, whichever of the score, b, p, r and s are absent and follow from the rest.
// `reference` is the host's forward bases under the read, or empty if they are unknown.
void DeriveAttributes(std::string_view reference, v1::Placement& read);

}  // namespace solid

// The name that a placement's read had in its file, where SOLiD reads may share one.
std::string_view SolidReadName(const v1::Placement& read);
// The read as the instrument writes it: the primer's last base (T if unknown), then a colour for
// each base. Empty if it is no SOLiD read.
std::string InstrumentColours(const v1::Placement& read);

}  // namespace weft
