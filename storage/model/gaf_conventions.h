// What the reader and the writer of GAF 1999 agree on. docs/formats/gaf1999.md describes it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/attributes.h"
#include "storage/model/cigar.h"
#include "storage/model/handle.h"
#include "storage/model/padding.h"
#include "weft/v1/model.pb.h"

namespace weft::gaf {

inline constexpr std::string_view kFormat = "gaf1999";

inline constexpr std::string_view kIdHint = "gaf.id";
// Ascends through the objects of all files.
inline constexpr std::string_view kOrderHint = "gaf.order";
inline constexpr std::string_view kTypeHint = "gaf.type";
// The name as written, perhaps none, where the record has another.
inline constexpr std::string_view kNameHint = "gaf.name";
// The pads of this segment or placement were given as a delta.
inline constexpr std::string_view kDeltaHint = "gaf.delta";
// An <align> list that does not follow from the CIGAR.
inline constexpr std::string_view kAlignHint = "gaf.align";
// The contig that a group of joins belongs to.
inline constexpr std::string_view kContigHint = "gaf.contig";

// Types that carry what GAF has no words for.
inline constexpr std::string_view kPathType = "WeftPath";
inline constexpr std::string_view kWalkType = "WeftWalk";
inline constexpr std::string_view kExternalType = "WeftExternal";
inline constexpr std::string_view kPlacedType = "WeftPlaced";
inline constexpr std::string_view kBreakType = "WeftBreak";
inline constexpr std::string_view kReversedType = "WeftReversed";
inline constexpr std::string_view kEmptyFirstType = "WeftEmptyA";
inline constexpr std::string_view kEmptySecondType = "WeftEmptyB";
inline constexpr std::string_view kPairingType = "WeftPairing";
inline constexpr std::string_view kInwardType = "WeftInward";
inline constexpr std::string_view kSolidType = "WeftSolid";
inline constexpr std::string_view kProvenanceType = "Provenance";

std::optional<uint64_t> NumberHint(const Hints& hints, std::string_view key);

// A score is the attribute "score", or "score:TYPE".
std::string ScoreName(std::string_view type);
std::optional<std::string_view> ScoreType(const v1::Attribute& attribute);

// The type of an overlap or gap that states its kind and both strands, such as "WeftLink+-".
struct OrientedType {
  enum Kind : uint8_t { kAbut, kLink, kContains, kLocal, kGap, kJump };

  static std::optional<OrientedType> Parse(std::string_view type);
  std::string ToString() const;
  bool is_gap() const { return kind == kGap || kind == kJump; }

  Kind kind;
  bool first_reverse;
  bool second_reverse;
};

// The items of the relation that stands for a gap between segments of these lengths, and back.
// ReadGapItems is false for any items that GapItems does not give.
v1::Relation GapItems(const v1::Gap& gap, uint64_t first_length, uint64_t second_length);
bool ReadGapItems(const v1::Relation& relation, uint64_t first_length, uint64_t second_length,
                  v1::Gap& gap);

// The <align> list for a CIGAR that spans the intervals of `edge`, in the order of its columns.
std::vector<int64_t> AlignList(const v1::Edge& edge, const Cigar& cigar);

// The clips of one contig, which decide what part of it a layout places.
class Clips {
 public:
  void Add(std::string_view type, Range range);
  // The part of the contig whose row has `width` columns: all of it, else a clip of type
  // kPlacedType, else what all clips keep.
  std::optional<Range> PartOfWidth(uint64_t length, const Pads& pads, uint64_t width) const;

 private:
  std::optional<Range> kept_;
  std::vector<Range> placed_;
};

}  // namespace weft::gaf
