#include "storage/model/attributes.h"

#include <algorithm>
#include <vector>

#include "storage/model/text.h"

namespace weft {
namespace {

constexpr size_t kTagPrefixBytes = 5;  // "XX:T:"

bool IsDigit(char c) { return c >= '0' && c <= '9'; }
bool IsLetter(char c) { return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z'); }
bool IsText(char c) { return static_cast<uint8_t>(c) >= ' ' && c != '\x7F'; }

bool IsShapedLikeTag(std::string_view field) {
  return field.size() >= kTagPrefixBytes && (IsLetter(field[0]) || IsDigit(field[0])) &&
         (IsLetter(field[1]) || IsDigit(field[1])) && field[2] == ':' && IsLetter(field[3]) &&
         field[4] == ':';
}

// The specification sets no width.
bool IsInteger(std::string_view text) {
  if (text.starts_with('+') || text.starts_with('-')) text.remove_prefix(1);
  return !text.empty() && std::ranges::all_of(text, IsDigit);
}

bool IsReal(std::string_view text) { return ParseReal(text).has_value() && IsDigit(text.back()); }

bool IsArray(std::string_view value) {
  if (value.size() < 3 || value[1] != ',') return false;
  const bool reals = value[0] == 'f';
  if (!reals && std::string_view("cCsSiI").find(value[0]) == std::string_view::npos) return false;
  std::vector<std::string_view> numbers;
  Split(value.substr(2), ',', numbers);
  return std::ranges::all_of(numbers, reals ? IsReal : IsInteger);
}

bool IsValueOfType(std::string_view value, char type) {
  if (value.empty()) return false;
  switch (type) {
    case 'A':
      return value.size() == 1 && value[0] > ' ' && value[0] <= '~';
    case 'i':
      return IsInteger(value);
    case 'f':
      return IsReal(value);
    case 'Z':
    case 'J':
      return std::ranges::all_of(value, IsText);
    case 'H':
      return value.find_first_not_of("0123456789ABCDEF") == std::string_view::npos;
    case 'B':
      return IsArray(value);
    default:
      return false;
  }
}

// Removes the first field, and the tab before it, from tag text.
std::string_view TakeField(std::string_view& tags) {
  const std::string_view field = tags.substr(1, tags.find('\t', 1) - 1);
  tags.remove_prefix(1 + field.size());
  return field;
}

}  // namespace

void ParseTagText(std::string_view tags, Attributes& attributes) {
  while (!tags.empty()) {
    const std::string_view field = TakeField(tags);
    if (IsShapedLikeTag(field)) {
      AddAttribute(attributes, field.substr(0, 2), field.substr(3, 1),
                   field.substr(kTagPrefixBytes));
    } else {
      AddAttribute(attributes, "", "", field);
    }
  }
}

void AppendTagText(const v1::Attribute& attribute, std::string& tags) {
  tags += '\t';
  if (!attribute.name().empty())
    tags.append(attribute.name()).append(":").append(attribute.type()).append(":");
  tags += attribute.value();
}

std::optional<std::string_view> FindTagValue(std::string_view tags, std::string_view prefix) {
  while (!tags.empty()) {
    const std::string_view field = TakeField(tags);
    if (field.starts_with(prefix)) return field.substr(prefix.size());
  }
  return std::nullopt;
}

bool IsValidTag(std::string_view field) {
  return IsShapedLikeTag(field) && IsLetter(field[0]) &&
         IsValueOfType(field.substr(kTagPrefixBytes), field[3]);
}

bool IsValidTag(const v1::Attribute& attribute) {
  const std::string& name = attribute.name();
  return name.size() == 2 && IsLetter(name[0]) && (IsLetter(name[1]) || IsDigit(name[1])) &&
         attribute.type().size() == 1 && IsValueOfType(attribute.value(), attribute.type()[0]);
}

const v1::Attribute* FindAttribute(const Attributes& attributes, std::string_view name) {
  for (const v1::Attribute& attribute : attributes) {
    if (attribute.name() == name) return &attribute;
  }
  return nullptr;
}

v1::Attribute& AddAttribute(Attributes& attributes, std::string_view name, std::string_view type,
                            std::string_view value) {
  v1::Attribute& attribute = *attributes.Add();
  attribute.mutable_name()->assign(name);
  attribute.mutable_type()->assign(type);
  attribute.mutable_value()->assign(value);
  return attribute;
}

std::optional<std::string_view> FindHint(const Hints& hints, std::string_view key) {
  for (const v1::Hint& hint : hints) {
    if (hint.key() == key) return hint.value();
  }
  return std::nullopt;
}

void AddHint(Hints& hints, std::string_view key, std::string_view value) {
  v1::Hint& hint = *hints.Add();
  hint.mutable_key()->assign(key);
  hint.mutable_value()->assign(value);
}

}  // namespace weft
