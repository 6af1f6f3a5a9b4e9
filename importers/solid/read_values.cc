#include "importers/solid/read_values.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <array>
#include <bitset>
#include <optional>
#include <string>

#include "storage/model/colour_calls.h"
#include "storage/model/solid_read.h"
#include "storage/model/text.h"

namespace weft::solid {
namespace {

constexpr std::array<std::string_view, 10> kCategories = {"AAA", "AAB", "AAC", "BAA", "BAB",
                                                          "BAC", "ABA", "ABB", "ABC", "C**"};

void SetQuality(const std::vector<int64_t>& values, v1::Quality& quality) {
  quality.set_type("Phred");
  const auto printable = [](int64_t value) { return value >= 0 && value <= '~' - '!'; };
  if (std::ranges::all_of(values, printable)) {
    std::string& phred = *quality.mutable_phred();
    for (const int64_t value : values) phred += static_cast<char>('!' + value);
  } else {
    for (const int64_t value : values) quality.add_values(static_cast<double>(value));
  }
}

}  // namespace

Result<uint64_t> ReadValues::Check(const v1::Placement& read) {
  WEFT_TRY(CheckColours(read));
  qualities_.clear();
  hits_.clear();
  std::bitset<256> seen;
  for (const v1::Attribute& attribute : read.attributes()) {
    if (attribute.name().empty()) {
      WEFT_TRY(diagnostics_.Deviation("bad-attribute", "the attribute \"{}\" is not key=value",
                                      Excerpt(attribute.value())));
    }
    if (attribute.name().size() != 1) continue;
    const auto key = static_cast<unsigned char>(attribute.name()[0]);
    WEFT_TRY(seen[key] ? diagnostics_.Deviation("repeated-attribute",
                                                "the attribute {} is given twice; the first counts",
                                                Excerpt(attribute.name()))
                       : CheckValue(attribute));
    seen[key] = true;
  }
  const v1::Attribute* stated = FindLineAttribute(read, "i");
  const uint64_t index = stated == nullptr ? 1 : ParseUnsigned(stated->value()).value_or(0);
  if (index > 0) return index;
  return diagnostics_.Error("i must be a reference's number, from 1, not \"{}\"",
                            Excerpt(stated->value()));
}

Status ReadValues::CheckColours(const v1::Placement& read) {
  const v1::Attribute* attribute = FindLineAttribute(read, "g");
  if (attribute == nullptr)
    return diagnostics_.Error("the read lacks the attribute g, its colours");
  const std::string_view colours = attribute->value();
  const auto is_call = [&](char call) {
    return call == kMissingColour || metadata_.code.HasColour(call);
  };
  if (colours.find_first_of("ACGTNacgtn") != 0 ||
      !std::ranges::all_of(colours.substr(1), is_call)) {
    return diagnostics_.Error("g must be a base and then colours, not \"{}\"", Excerpt(colours));
  }
  length_ = colours.size();
  const uint64_t width = read.interval().end() - read.interval().begin();
  if (length_ != width) {
    WEFT_TRY(diagnostics_.Deviation("read-length", "g has {} positions, but start and end span {}",
                                    length_, width));
  }
  if (length_ <= metadata_.max_read_length.value_or(length_)) return {};
  return diagnostics_.Deviation("max-read-length", "g has {} positions, above ##max-read-length",
                                length_);
}

Status ReadValues::CheckValue(const v1::Attribute& attribute) {
  const std::string_view value = attribute.value();
  switch (attribute.name()[0]) {
    case 'b':
      return Expect(AreBases(value), attribute, "one base for each position of g");
    case 'c':
      return Expect(std::ranges::find(kCategories, value) != kCategories.end(), attribute,
                    "one of the ten categories of mates");
    case 'p':
      return Expect(ParseReal(value).has_value(), attribute, "a number");
    case 'q':
      return CheckQualities(attribute);
    case 'r':
      return CheckReferenceColours(attribute);
    case 's':
      return Expect(ParseMarks(value, length_).has_value(), attribute,
                    "letters with positions in g, such as a5,g7,g8");
    case 'u':
      if (ParseHitCounts(value, hits_)) return {};
      hits_.clear();
      return Expect(false, attribute, "a list of counts");
    default:
      return {};
  }
}

Status ReadValues::CheckQualities(const v1::Attribute& attribute) {
  if (!ParseColourQualities(attribute.value(), qualities_)) {
    qualities_.clear();
    return Expect(false, attribute, "a list of numbers from -1 to 100");
  }
  const size_t count = qualities_.size();
  if (count == length_) return {};
  if (count + 1 == length_) {
    qualities_.insert(qualities_.begin(), kMissingColourQuality);
  } else {
    qualities_.clear();
  }
  return diagnostics_.Deviation("quality-count", "q has {} values for the {} positions of g", count,
                                length_);
}

Status ReadValues::CheckReferenceColours(const v1::Attribute& attribute) {
  const std::optional<std::string> track = ParseReferenceColours(attribute.value(), length_);
  WEFT_TRY(Expect(track.has_value(), attribute, "positions in g with colours, such as 18_3,21_1"));
  const size_t unstated = track ? track->find(kUnstatedColour) : std::string::npos;
  if (unstated == std::string::npos) return {};
  return diagnostics_.Deviation("missing-reference-colour", "r gives no colour for position {}",
                                unstated + 1);
}

Status ReadValues::CheckMismatches(const v1::Placement& read) {
  if (!metadata_.max_mismatches) return {};
  const v1::Attribute* listed = FindLineAttribute(read, "r");
  const auto best_hit = std::ranges::find_if(hits_, [](int64_t count) { return count > 0; });
  uint64_t count = best_hit == hits_.end() ? 0 : best_hit - hits_.begin();
  if (listed != nullptr && !listed->value().empty()) {
    count = std::ranges::count(listed->value(), ',') + 1;
  }
  if (count <= *metadata_.max_mismatches) return {};
  return diagnostics_.Deviation(
      "max-num-mismatches", "the read has {} mismatches, above ##max-num-mismatches{}", count,
      listed != nullptr && listed->derived() ? "; is the FASTA the right reference?" : "");
}

void ReadValues::Fill(const v1::Placement& read, v1::Segment& segment) const {
  const v1::Attribute* corrected = FindLineAttribute(read, "b");
  if (corrected != nullptr && AreBases(corrected->value())) {
    segment.set_bases(corrected->value());
  } else {
    segment.set_bases(metadata_.code.Decode(FindLineAttribute(read, "g")->value()));
  }
  if (!qualities_.empty()) SetQuality(qualities_, *segment.add_qualities());
}

Status ReadValues::Expect(bool valid, const v1::Attribute& attribute, std::string_view expected) {
  if (valid) return {};
  return diagnostics_.Deviation("bad-attribute", "{} should be {}, not \"{}\"", attribute.name(),
                                expected, Excerpt(attribute.value()));
}

bool ReadValues::AreBases(std::string_view text) const {
  return text.size() == length_ &&
         std::ranges::all_of(text, [](char base) { return absl::ascii_isalpha(base); });
}

}  // namespace weft::solid
