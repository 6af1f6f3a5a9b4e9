// Which lines a VGP file may have, and what they mean. That depends on the file's type, on the
// generation of its header, and on any schema in it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/status.h"
#include "weft/v1/model.pb.h"

namespace weft::vgp {

// kOther is known only from its schema.
enum class Type : uint8_t {
  kSeq,
  kIrp,
  k10x,
  kPbr,
  kBrm,
  kSxs,
  kSxr,
  kAla,
  kScf,
  kSml,
  kSfl,
  kOther
};

std::string_view SuffixOf(Type type);
// Also knows the misspelled and the later suffixes.
Type TypeOf(std::string_view suffix);
inline bool HoldsSequences(Type type) { return type <= Type::kPbr; }
inline bool HoldsPairs(Type type) { return type == Type::kIrp || type == Type::k10x; }
inline bool HoldsMatches(Type type) { return type >= Type::kSxs && type <= Type::kAla; }
inline bool HoldsLists(Type type) { return type == Type::kSml || type == Type::kSfl; }
// What the objects that such a file numbers and groups become. Unspecified for lists.
v1::RecordKind KindOfObjects(Type type);
// The Group.type of its groups.
std::string_view GroupTypeOf(Type type);

enum class Role : uint8_t {
  kGroup,
  kPair,
  kSequence,
  kQuality,
  kName,
  kWell,
  kPulseWidths,
  kMap,
  kSites,
  kSignalToNoise,
  kIntensities,
  kEnzymes,
  kRecognitionSites,  // For the maps that follow.
  kMatch,
  kIntervals,
  kCigar,
  kTrace,
  kTraceSpacing,  // For the matches that follow.
  kJoin,
  kGap,
  kBreak,
  kList,
  kFirstSequence,
  kTags,         // Only becomes attributes.
  kOtherDetail,  // Known only from the schema, as is the next.
  kOtherObject,
};

struct LineType {
  char letter;
  Role role;
  std::string signature;  // See Fields::Parse.
  // The SAM tags that its fields become: one each, or one array for all.
  std::vector<std::string_view> tags = {};
};

// The SAM type of the tag for a field of that kind, and what its value starts with.
std::string_view TagTypeOf(char kind);
std::string_view ArrayPrefixOf(char kind);

class Dialect {
 public:
  static Dialect Draft(Type type);
  // Nothing unless it is a version line of some generation.
  static std::optional<Dialect> FromFirstLine(std::string_view line);
  // Takes a subtype line or a schema line. An error gives only the cause.
  Status Refine(std::string_view line);

  Type type() const { return type_; }
  // The version line is that of the draft.
  bool draft() const { return draft_; }
  // Its lines are those of the types that replaced the draft's.
  bool later() const { return later_; }
  // Version 1.1 or above.
  bool onecode() const { return onecode_; }
  // The header ends in "names=stated": Weft translated the file from the model.
  bool translated() const { return translated_; }
  // A group line starts with the number of its members.
  bool counts_members() const { return counts_members_; }
  // How many sequences each counted member stands for.
  uint64_t member_size() const { return HoldsPairs(type_) && !later_ ? 2 : 1; }

  // In the order in which an object's lines are written.
  const std::vector<LineType>& lines() const { return lines_; }
  // Null if there is none. Stale letters give the line that replaced them.
  const LineType* Find(char letter) const;
  const LineType* Find(Role role) const;
  // Whether some line has the same meaning and fields.
  bool CanExpress(const LineType& line) const;

 private:
  void SetType(Type type);
  LineType* FindExactly(char letter);
  Status Define(std::string_view text);
  void DefineMembership(char member);
  void MakeGroup(char letter, bool counted);

  Type type_ = Type::kOther;
  bool draft_ = false;
  bool later_ = false;
  bool onecode_ = false;
  bool translated_ = false;
  bool counts_members_ = true;
  bool has_schema_ = false;
  bool has_schema_group_ = false;
  char last_object_ = 0;
  std::vector<LineType> lines_;
};

inline constexpr std::string_view kTranslatedMark = "\tnames=stated";

}  // namespace weft::vgp
