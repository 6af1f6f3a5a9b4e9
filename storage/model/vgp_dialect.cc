#include "storage/model/vgp_dialect.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "storage/model/text.h"
#include "storage/model/vgp_line.h"

namespace weft::vgp {
namespace {

// The first of each type is the one to write.
constexpr std::pair<std::string_view, Type> kSuffixes[] = {
    {"seq", Type::kSeq}, {"ctg", Type::kSeq}, {"irp", Type::kIrp}, {"ipr", Type::kIrp},
    {"10x", Type::k10x}, {"pbr", Type::kPbr}, {"brp", Type::kPbr}, {"bpr", Type::kPbr},
    {"brm", Type::kBrm}, {"rmp", Type::kBrm}, {"rmd", Type::kBrm}, {"sxs", Type::kSxs},
    {"aln", Type::kSxs}, {"sxr", Type::kSxr}, {"ala", Type::kAla}, {"scf", Type::kScf},
    {"jns", Type::kScf}, {"brk", Type::kScf}, {"sml", Type::kSml}, {"lis", Type::kSml},
    {"lyo", Type::kSml}, {"sfl", Type::kSfl}, {"slf", Type::kSfl}, {"scl", Type::kSfl},
};
constexpr std::string_view kLaterSuffixes[] = {"seq", "rmp", "rmd", "aln", "jns", "brk", "lis"};

constexpr std::pair<std::string_view, char> kSchemaTypes[] = {
    {"INT", 'i'}, {"REAL", 'r'},     {"CHAR", 'c'},      {"STRING", 's'},
    {"DNA", 's'}, {"INT_LIST", 'I'}, {"REAL_LIST", 'R'}, {"STRING_LIST", 'S'},
};

std::vector<LineType> SequenceLines(Type type, bool later) {
  const bool pacbio = type == Type::kPbr;
  const std::vector<std::string_view> well = {"zm", "qs", "qe", "rq"};
  std::vector<LineType> lines = {{type == Type::k10x && !later ? 'c' : 'g', Role::kGroup, "is"}};
  if (!pacbio) lines.push_back({'P', Role::kPair, ""});
  if (pacbio && !later) lines.push_back({'L', Role::kWell, "iiir", well});
  lines.push_back({'S', Role::kSequence, "s"});
  if (later) lines.push_back({'I', Role::kName, "s"});
  if (later || !pacbio) lines.push_back({'Q', Role::kQuality, "s"});
  if (pacbio && later) lines.push_back({'W', Role::kWell, "iiir", well});
  if (pacbio) lines.push_back({'N', Role::kTags, "rrrr", {"sn"}});
  if (pacbio) lines.push_back({'A', Role::kPulseWidths, "s", {"cw"}});
  return lines;
}

std::vector<LineType> MapLines(bool later) {
  if (!later) {
    return {{'M', Role::kMap, "ri"},
            {'D', Role::kSites, "R"},
            {'N', Role::kSignalToNoise, "R"},
            {'A', Role::kIntensities, "R"}};
  }
  return {{'r', Role::kRecognitionSites, "iS"}, {'R', Role::kMap, "iI"},
          {'E', Role::kEnzymes, "I"},           {'I', Role::kIntensities, "R"},
          {'N', Role::kSignalToNoise, "R"},     {'O', Role::kTags, "i", {"so"}}};
}

std::vector<LineType> MatchLines(bool later) {
  std::vector<LineType> lines = {
      {'A', Role::kMatch, "ii"},
      {'I', Role::kIntervals, later ? "iiiiii" : "iiii"},
      {'Q', Role::kTags, "i", {"MQ"}},
      {'C', Role::kCigar, "s"},
      {'T', later ? Role::kTraceSpacing : Role::kTrace, later ? "i" : "I"},
      {'M', Role::kTags, "i", {"mb"}},
      {'D', Role::kTags, "i", {"NM"}}};
  if (later) {
    lines.insert(lines.end(), {{'U', Role::kTags, "I", {"ua"}},
                               {'V', Role::kTags, "I", {"vb"}},
                               {'W', Role::kTrace, "I"},
                               {'X', Role::kTags, "I", {"xd"}},
                               {'g', Role::kGroup, "is"}});
  }
  return lines;
}

std::vector<LineType> JoinLines(bool later) {
  std::vector<LineType> lines = {{'J', Role::kJoin, later ? "iiciic" : "iicc"},
                                 {'B', Role::kBreak, "iii"},
                                 {'G', Role::kGap, later ? "ii" : "i"},
                                 {'Q', Role::kTags, "i", {"qv"}}};
  if (later) lines.push_back({'X', Role::kTags, "I", {"ev"}});
  return lines;
}

std::vector<LineType> BuiltInLines(Type type, bool later) {
  if (HoldsSequences(type)) return SequenceLines(type, later);
  if (HoldsLists(type))
    return {{'L', Role::kList, "I"}, {'N', Role::kName, "s"}, {'S', Role::kFirstSequence, "i"}};
  switch (type) {
    case Type::kBrm:
      return MapLines(later);
    case Type::kSxs:
    case Type::kSxr:
      return MatchLines(later);
    case Type::kScf:
      return JoinLines(later);
    case Type::kAla:
      return {{'L', Role::kMatch, "iiiiii"}, {'D', Role::kTags, "i", {"NM"}},
              {'T', Role::kTrace, "I"},      {'C', Role::kCigar, "s"},
              {'A', Role::kList, "I"},       {'H', Role::kList, "I"}};
    default:
      return {};
  }
}

std::optional<Role> RoleOfStaleLetter(Type type, char letter) {
  if (!HoldsPairs(type) && type != Type::kPbr) return std::nullopt;
  if (letter == 'F' || letter == 'R') return Role::kSequence;
  if (letter == 'L' || letter == 'W') return Role::kWell;
  if (letter == 'C' || letter == 'c' || letter == 'g') return Role::kGroup;
  return std::nullopt;
}

Result<std::string> SignatureOf(const Field& type_names) {
  std::string signature;
  for (const std::string_view name : type_names.Strings()) {
    const auto* known =
        std::ranges::find(kSchemaTypes, name, [](auto& type) { return type.first; });
    if (known == std::end(kSchemaTypes))
      return Status::InvalidInput(fmt::format("\"{}\" is no type of field", Excerpt(name)));
    signature += known->second;
  }
  return signature;
}

bool IsDottedVersion(std::string_view word) {
  const size_t dot = word.find('.');
  return dot != std::string_view::npos && ParseUnsigned(word.substr(0, dot)) &&
         ParseUnsigned(word.substr(dot + 1));
}

}  // namespace

std::string_view SuffixOf(Type type) {
  const auto* found = std::ranges::find(kSuffixes, type, [](auto& entry) { return entry.second; });
  return found == std::end(kSuffixes) ? "vgp" : found->first;
}

Type TypeOf(std::string_view suffix) {
  const auto* found = std::ranges::find(kSuffixes, suffix, [](auto& entry) { return entry.first; });
  return found == std::end(kSuffixes) ? Type::kOther : found->second;
}

v1::RecordKind KindOfObjects(Type type) {
  if (HoldsSequences(type)) return v1::RECORD_KIND_SEGMENT;
  if (type == Type::kSxr) return v1::RECORD_KIND_PLACEMENT;
  if (HoldsMatches(type)) return v1::RECORD_KIND_EDGE;
  if (type == Type::kBrm) return v1::RECORD_KIND_MAP;
  return type == Type::kScf ? v1::RECORD_KIND_GAP : v1::RECORD_KIND_UNSPECIFIED;
}

std::string_view GroupTypeOf(Type type) {
  if (type == Type::kIrp) return "lane";
  if (type == Type::k10x) return "cloud";
  return type == Type::kPbr ? "cell" : "";
}

std::string_view TagTypeOf(char kind) {
  if (kind == 'i') return "i";
  if (kind == 'r') return "f";
  return kind == 's' ? "Z" : "B";
}

std::string_view ArrayPrefixOf(char kind) { return kind == 'i' || kind == 'I' ? "i" : "f"; }

Dialect Dialect::Draft(Type type) {
  Dialect dialect;
  dialect.draft_ = true;
  dialect.SetType(type);
  return dialect;
}

std::optional<Dialect> Dialect::FromFirstLine(std::string_view line) {
  std::vector<std::string_view> words;
  SplitWords(line, words);
  if (words.size() < 3 || words[0] != "1") return std::nullopt;
  if (words[1].size() == 3 && !ParseUnsigned(words[1]) && IsDottedVersion(words[2])) {
    Dialect dialect = Draft(TypeOf(words[1]));
    dialect.translated_ = line.find(kTranslatedMark) != std::string_view::npos;
    return dialect;
  }
  Fields fields;
  if (!fields.Parse(SkipBlanks(line).substr(1), "sii").ok()) return std::nullopt;
  if (fields[0].text.empty() || ParseUnsigned(fields[0].text)) return std::nullopt;
  Dialect dialect;
  dialect.later_ = std::ranges::find(kLaterSuffixes, fields[0].text) != std::end(kLaterSuffixes);
  dialect.onecode_ = fields[1].number > 1 || fields[2].number > 0;
  dialect.SetType(TypeOf(fields[0].text));
  return dialect;
}

Status Dialect::Refine(std::string_view line) {
  if (line.starts_with('~')) return Define(line.substr(1));
  Fields fields;
  WEFT_TRY(fields.Parse(line.substr(1), "s"));
  if (has_schema_) return Status::InvalidInput("the subtype must come before the schema");
  const std::string_view name = fields[0].text;
  const Type subtype = HoldsLists(type_) && name == "scf" ? Type::kSfl : TypeOf(name);
  if (HoldsMatches(type_) && name == "rxr") {
    SetType(Type::kOther);  // The model has no match between two maps.
  } else if ((HoldsSequences(type_) && HoldsSequences(subtype)) ||
             (HoldsMatches(type_) && HoldsMatches(subtype)) ||
             (HoldsLists(type_) && HoldsLists(subtype))) {
    SetType(subtype);
  }
  return {};
}

const LineType* Dialect::Find(char letter) const {
  const auto found = std::ranges::find(lines_, letter, &LineType::letter);
  if (found != lines_.end()) return &*found;
  const std::optional<Role> role = RoleOfStaleLetter(type_, letter);
  return role ? Find(*role) : nullptr;
}

const LineType* Dialect::Find(Role role) const {
  const auto found = std::ranges::find(lines_, role, &LineType::role);
  return found == lines_.end() ? nullptr : &*found;
}

bool Dialect::CanExpress(const LineType& line) const {
  return std::ranges::any_of(lines_, [&](const LineType& own) {
    return own.role == line.role && own.signature == line.signature && own.tags == line.tags;
  });
}

void Dialect::SetType(Type type) {
  type_ = type;
  lines_ = BuiltInLines(type, later_);
}

LineType* Dialect::FindExactly(char letter) {
  const auto found = std::ranges::find(lines_, letter, &LineType::letter);
  return found == lines_.end() ? nullptr : &*found;
}

Status Dialect::Define(std::string_view text) {
  has_schema_ = true;
  Fields fields;
  WEFT_TRY(fields.Parse(text, "cc"));
  const char kind = fields[0].text.front();
  const char letter = fields[1].text.front();
  if (std::string_view("ODG").find(kind) == std::string_view::npos || !absl::ascii_isalpha(letter))
    return Status::InvalidInput("a schema line starts with O, D or G, and then a letter");
  Status typed = fields.Parse(text, "ccS");
  if (kind == 'G' && fields[2].number == 0) {
    DefineMembership(letter);
    return {};
  }
  if (!typed.ok()) return typed;
  WEFT_ASSIGN(const std::string signature, SignatureOf(fields[2]));
  LineType* line = FindExactly(letter);
  if (line == nullptr || line->signature != signature) {
    if (line == nullptr) line = &lines_.emplace_back();
    *line = {letter, kind == 'D' ? Role::kOtherDetail : Role::kOtherObject, signature};
  }
  if (kind == 'O') last_object_ = letter;
  if (kind == 'G') MakeGroup(letter, signature.starts_with('i'));
  return {};
}

void Dialect::DefineMembership(char member) {
  const LineType* line = FindExactly(member);
  if (line != nullptr && (line->role == Role::kSequence || line->role == Role::kMatch))
    MakeGroup(last_object_, false);
}

// Groups do not nest here, so only the first kind that a schema defines becomes one.
void Dialect::MakeGroup(char letter, bool counted) {
  LineType* group = FindExactly(letter);
  if (has_schema_group_ || group == nullptr || KindOfObjects(type_) == v1::RECORD_KIND_UNSPECIFIED)
    return;
  if (group->role != Role::kOtherObject && group->role != Role::kGroup) return;
  for (LineType& line : lines_) {
    if (line.role == Role::kGroup) line.role = Role::kOtherObject;
  }
  group->role = Role::kGroup;
  has_schema_group_ = true;
  counts_members_ = counted;
}

}  // namespace weft::vgp
