#include "storage/model/gfa_syntax.h"

#include <algorithm>
#include <cstring>

#include "storage/model/attributes.h"
#include "storage/model/cigar.h"
#include "storage/model/text.h"

namespace weft::gfa {
namespace {

struct PredefinedTag {
  std::string_view name;
  char type;
  std::string_view line_types;
};

constexpr PredefinedTag kPredefinedTags[] = {
    {"VN", 'Z', "H"},  {"TS", 'i', "HEF"}, {"LN", 'i', "S"},  {"RC", 'i', "SLC"},
    {"FC", 'i', "SL"}, {"KC", 'i', "SL"},  {"SH", 'H', "S"},  {"UR", 'Z', "S"},
    {"MQ", 'i', "LC"}, {"NM", 'i', "LC"},  {"ID", 'Z', "LC"}, {"SC", 'i', "J"},
};

bool AreEightLetters(const char* text) {
  constexpr uint64_t kEach = 0x0101010101010101;
  uint64_t bytes = 0;
  std::memcpy(&bytes, text, sizeof bytes);
  bytes |= 0x20 * kEach;
  // The sums carry into a byte's top bit from 'a' on, and past 'z'.
  const uint64_t letters = (bytes + (0x80 - 'a') * kEach) & ~(bytes + (0x7f - 'z') * kEach);
  return (letters & ~bytes & 0x80 * kEach) == 0x80 * kEach;
}

}  // namespace

bool IsLegalName(std::string_view name) {
  if (name.empty() || name.front() == '*' || name.front() == '=') return false;
  char previous = '\0';
  for (const char c : name) {
    if (c <= ' ' || c > '~') return false;
    if ((c == ',' || c == ';') && (previous == '+' || previous == '-')) return false;
    previous = c;
  }
  return true;
}

bool IsLegalBase(char base) {
  return static_cast<uint8_t>((base | 0x20) - 'a') < 26 || base == '=' || base == '.';
}

bool AreLegalBases(std::string_view bases) {
  while (bases.size() >= 8 && AreEightLetters(bases.data())) bases.remove_prefix(8);
  return std::ranges::all_of(bases, [](char base) { return IsLegalBase(base); });
}

bool IsStatedJoin(std::string_view text) {
  if (text.ends_with('J')) return ParseSigned(text.substr(0, text.size() - 1)).has_value();
  return Cigar::Parse(text).has_value();
}

TagChecker::Verdict TagChecker::Check(std::string_view field) {
  if (!IsValidTag(field)) return Verdict::kMalformed;
  for (const PredefinedTag& tag : kPredefinedTags) {
    if (field[0] == tag.name[0] && field[1] == tag.name[1] && field[3] != tag.type &&
        tag.line_types.find(line_type_) != std::string_view::npos) {
      return Verdict::kWrongType;
    }
  }
  return Claim(field) ? Verdict::kValid : Verdict::kRepeated;
}

bool TagChecker::Claim(std::string_view name) {
  const auto code = static_cast<uint16_t>(name[0] << 8 | name[1]);
  if (std::ranges::find(names_, code) != names_.end()) return false;
  names_.push_back(code);
  return true;
}

}  // namespace weft::gfa
