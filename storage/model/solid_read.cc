#include "storage/model/solid_read.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <charconv>
#include <vector>

#include "storage/model/attributes.h"
#include "storage/model/colour_calls.h"
#include "storage/model/dna.h"
#include "storage/model/text.h"

namespace weft {
namespace solid {
namespace {

const v1::Attribute* FindByTyping(const v1::Placement& read, std::string_view name, bool typed) {
  for (const v1::Attribute& attribute : read.attributes()) {
    if (attribute.name() == name && attribute.type().empty() != typed) return &attribute;
  }
  return nullptr;
}

std::optional<char> PrimerBaseOf(const v1::Placement& read) {
  const std::optional<std::string_view> hint = FindHint(read.hints(), kPrimerHint);
  return hint && !hint->empty() ? std::optional(hint->front()) : std::nullopt;
}

void AddDerived(std::string_view name, std::string_view type, std::string_view value,
                v1::Placement& read) {
  if (!value.empty()) AddAttribute(*read.mutable_attributes(), name, type, value).set_derived(true);
}

// The reference that a supplied r describes, in the read's direction. Empty if it falls short.
std::string StatedReference(const ColourCode& code, std::string colours,
                            const v1::Placement& read) {
  const v1::Attribute* stated = FindLineAttribute(read, "r");
  if (stated == nullptr) return {};
  const std::optional<std::string> track = ParseReferenceColours(stated->value(), colours.size());
  if (!track) return {};
  if (track->front() != kUnmarked) {
    colours[0] = code.Next(PrimerBaseOf(read).value_or('N'), track->front());
  }
  for (size_t i = 1; i < colours.size(); ++i) {
    if ((*track)[i] != kUnmarked) colours[i] = (*track)[i];
  }
  std::string reference = code.Decode(colours);
  return HasOnlyPlainBases(reference) ? reference : std::string();
}

void DeriveFromAlignment(const ColourAlignment& alignment, size_t length, v1::Placement& read) {
  const v1::Attribute* stated = FindLineAttribute(read, "s");
  const std::optional<std::string> marks =
      stated == nullptr ? alignment.Marks() : ParseMarks(stated->value(), length);
  if (marks && FindLineAttribute(read, "b") == nullptr) {
    AddDerived("b", "", alignment.CorrectedBases(*marks), read);
  }
  if (FindLineAttribute(read, "r") == nullptr) {
    AddDerived("r", "", FormatReferenceColours(alignment.ReferenceColours(PrimerBaseOf(read))),
               read);
  }
  if (marks && stated == nullptr) AddDerived("s", "", FormatMarks(*marks), read);
}

void DeriveFromCounts(size_t length, v1::Placement& read) {
  std::vector<int64_t> numbers;
  const v1::Attribute* hits = FindLineAttribute(read, "u");
  if (hits != nullptr && FindLineAttribute(read, "p") == nullptr &&
      ParseHitCounts(hits->value(), numbers)) {
    AddDerived("p", "", Mappability(numbers, length).value_or(""), read);
  }
  const v1::Attribute* qualities = FindLineAttribute(read, "q");
  if (qualities != nullptr && FindColumn(read, kScore) == nullptr &&
      ParseColourQualities(qualities->value(), numbers)) {
    AddDerived(kScore, "f", SummaryScore(numbers).value_or(""), read);
  }
}

}  // namespace

MetadataLine::MetadataLine(std::string_view text) {
  text = Trim(text);
  key = text.substr(0, text.find_first_of(" \t"));
  value = Trim(text.substr(key.size()));
  absl::AsciiStrToLower(&key);
}

std::string_view PrimerSet(std::string_view name) {
  const size_t at = std::min(name.find("_F3"), name.find("_R3"));
  return at == std::string_view::npos ? std::string_view() : name.substr(at + 1, 2);
}

std::string MateName(std::string_view name) {
  const std::string_view primer = PrimerSet(name);
  if (primer.empty()) return {};
  std::string mate(name);
  mate[primer.data() - name.data()] = primer == "F3" ? 'R' : 'F';
  return mate;
}

FragmentKey::FragmentKey(uint64_t reference_index, uint64_t start_position, std::string_view name)
    : reference(reference_index), start(start_position), r3(PrimerSet(name) == "R3") {
  const char* at = name.data();
  const char* const end = at + name.size();
  for (uint32_t* number : {&panel, &x, &y}) {
    at = std::from_chars(at, end, *number).ptr;
    if (at == end || *at != '_') return;
    ++at;
  }
}

const v1::Attribute* FindLineAttribute(const v1::Placement& read, std::string_view key) {
  return FindByTyping(read, key, false);
}

const v1::Attribute* FindColumn(const v1::Placement& read, std::string_view name) {
  return FindByTyping(read, name, true);
}

ColourCode CodeOf(const v1::Placement& read) {
  const std::optional<std::string_view> digits = FindHint(read.hints(), kCodeHint);
  return ColourCode::FromDigits(digits.value_or("")).value_or(ColourCode());
}

void DeriveAttributes(std::string_view reference, v1::Placement& read) {
  const v1::Attribute* attribute = FindLineAttribute(read, "g");
  if (attribute == nullptr || attribute->value().empty()) return;
  const std::string& colours = attribute->value();
  const ColourCode code = CodeOf(read);
  std::string facing = StatedReference(code, colours, read);
  if (facing.empty() && reference.size() == colours.size() && HasOnlyPlainBases(reference)) {
    facing = read.reverse() ? ReverseComplement(reference) : std::string(reference);
    absl::AsciiStrToUpper(&facing);
  }
  if (!facing.empty()) DeriveFromAlignment({code, colours, facing}, colours.size(), read);
  DeriveFromCounts(colours.size(), read);
}

}  // namespace solid

std::string_view SolidReadName(const v1::Placement& read) {
  const std::string_view name = read.read();
  return FindHint(read.hints(), solid::kRepeatHint) ? name.substr(0, name.rfind('#')) : name;
}

std::string InstrumentColours(const v1::Placement& read) {
  const v1::Attribute* colours = solid::FindLineAttribute(read, "g");
  if (colours == nullptr) return {};
  return solid::CodeOf(read).ToInstrument(solid::PrimerBaseOf(read).value_or('T'),
                                          colours->value());
}

}  // namespace weft
