// What the importer and the writer of GFA 2 and DAF must agree on.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "storage/model/cigar.h"
#include "storage/model/handle.h"
#include "weft/v1/model.pb.h"

namespace weft::gfa2 {

// DAF is the draft that became GFA 2. They have the same records and spell them differently.
enum class Dialect : uint8_t { kGfa2, kDaf };

inline std::string_view FormatName(Dialect dialect) {
  return dialect == Dialect::kDaf ? "daf" : "gfa2";
}
inline std::string_view Version(Dialect dialect) {
  return dialect == Dialect::kDaf ? "1.0" : "2.0";
}

// Hints that hold columns as written, where the writer would spell them otherwise.
inline constexpr std::string_view kLengthHint = "gfa2.length";
inline constexpr std::string_view kPositionsHint = "gfa2.positions";
inline constexpr std::string_view kAlignmentHint = "gfa2.alignment";
inline constexpr std::string_view kDistanceHint = "gfa2.distance";
// The edge had the leader tag.
inline constexpr std::string_view kLeaderHint = "gfa2.leader";
// On an ordered group: the name of its dialect. DAF states no orientations.
inline constexpr std::string_view kDialectHint = "gfa2.dialect";
// The group's line goes on in the next record.
inline constexpr std::string_view kUnfinishedHint = "gfa2.unfinished";
// The edge was an L line. The value is "bare" if it had no alignment column.
inline constexpr std::string_view kLinkHint = "daf.link";
// The edge or gap is stored as seen from the other strand than it was written.
inline constexpr std::string_view kTurnedHint = "daf.turned";

// An attribute: a DAF fragment's two positions, where they count from its unknown right end.
inline constexpr std::string_view kFragmentPositions = "fragment_positions";
// "ld:i:1" or "ld:i:2" ends an E line that is a dovetail led by its first or second segment, where
// its positions say otherwise because the overlap covers a whole segment.
inline constexpr std::string_view kLeaderTag = "ld";

// Two position columns, for an interval of a sequence whose length may be unknown.
std::string SpellInterval(Dialect dialect, Range range, std::optional<uint64_t> length);
// The alignment column: the CIGAR, else the trace, else "*".
std::string SpellAlignment(const v1::Alignment& alignment);
// The distance and variance columns, less DAF's "$".
std::string SpellDistance(Dialect dialect, const v1::Gap& gap);

bool HasOnlyOperationsOf(Dialect dialect, const Cigar& cigar);
// Whether a trace, which has a spacing, covers `second_size` bases with one value for each panel
// of `first`. Panels may start at multiples of the spacing or at the start of the interval.
bool TraceFits(const v1::Alignment& alignment, Range first, uint64_t second_size);

// Restates `edge` as seen from the other strand. A trace is left as it is.
void TurnEdge(v1::Edge& edge);

}  // namespace weft::gfa2
