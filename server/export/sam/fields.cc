#include "server/export/sam/fields.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "storage/model/dna.h"
#include "storage/model/edges.h"
#include "storage/model/qualities.h"
#include "storage/model/text.h"

namespace weft::sam {
namespace {

constexpr size_t kMaxQueryName = 254;
constexpr uint64_t kMaxRunLength = (uint64_t{1} << 28) - 1;
constexpr double kMaxPhred = 93;

std::string Escaped(std::string_view name, std::string_view forbidden, bool escape_first) {
  std::string escaped;
  for (const char letter : name) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool allowed =
        byte > ' ' && byte <= '~' && forbidden.find(letter) == std::string_view::npos;
    if (allowed && !(escape_first && escaped.empty())) {
      escaped += letter;
    } else {
      escaped += fmt::format("%{:02X}", byte);
    }
  }
  return escaped;
}

void AppendRun(uint64_t length, char operation, std::string& cigar) {
  for (; length > 0; length -= std::min(length, kMaxRunLength))
    cigar += fmt::format("{}{}", std::min(length, kMaxRunLength), operation);
}

const v1::Quality* PhredQuality(const v1::Segment& read) {
  for (const v1::Quality& quality : read.qualities()) {
    const bool is_phred = !quality.phred().empty() || quality.type() == "Phred";
    if (is_phred && QualityCount(quality) == read.length()) return &quality;
  }
  return nullptr;
}

// SAM allows an empty string or array, which GFA does not.
bool IsEmptyTag(const v1::Attribute& attribute) {
  const bool array = attribute.type() == "B";
  if (attribute.value().size() != (array ? 1U : 0U)) return false;
  v1::Attribute filled = attribute;
  filled.mutable_value()->append(array ? ",0" : "A");
  return (array || attribute.type() == "Z" || attribute.type() == "H") && IsValidTag(filled);
}

}  // namespace

std::string QueryName(std::string_view name, Losses& losses) {
  if (name.empty()) return "*";
  std::string escaped = Escaped(name, "@", name == "*").substr(0, kMaxQueryName);
  losses.Add("names that SAM forbids", escaped != name ? 1 : 0);
  return escaped;
}

std::string ReferenceName(std::string_view name, Losses& losses) {
  std::string escaped =
      Escaped(name, "\\,\"'`()[]{}<>", name.starts_with('*') || name.starts_with('='));
  losses.Add("names that SAM forbids", escaped != name ? 1 : 0);
  return escaped;
}

std::optional<PlacedBases> BasesOf(const v1::Placement& placement,
                                   std::optional<uint64_t> read_length) {
  std::optional<PlacedBases> bases = AlignmentOf(placement);
  if (!bases) {
    const Range interval = ToRange(placement.interval());
    const Range part = placement.has_read_interval()
                           ? ToRange(placement.read_interval())
                           : Range{0, read_length.value_or(interval.size())};
    // With padding, the lack of an alignment says that the columns do not fit.
    if (read_length && (placement.has_padding() || part.size() != interval.size()))
      return std::nullopt;
    bases = PlacedBases{interval, part, {}};
    bases->cigar.Append(interval.size(), 'M');
  }
  const bool fits = bases->read_interval.end <= read_length.value_or(kMaxCoordinate);
  const bool sane = std::max(bases->interval.end, bases->read_interval.end) < (uint64_t{1} << 40);
  return fits && sane && !bases->cigar.runs().empty() ? std::move(bases) : std::nullopt;
}

std::string CigarField(const PlacedBases& bases, bool reverse,
                       std::optional<uint64_t> read_length) {
  uint64_t before = bases.read_interval.begin;
  uint64_t after = read_length ? *read_length - bases.read_interval.end : 0;
  if (reverse) std::swap(before, after);
  const char clip = read_length ? 'S' : 'H';
  std::string cigar;
  AppendRun(before, clip, cigar);
  for (const Cigar::Run& run : bases.cigar.runs()) AppendRun(run.length, run.operation, cigar);
  AppendRun(after, clip, cigar);
  return cigar;
}

std::string_view PhredOf(const v1::Segment& read) {
  const v1::Quality* quality = PhredQuality(read);
  return quality != nullptr ? std::string_view(quality->phred()) : std::string_view();
}

std::string SequenceFields(const v1::Segment& read, bool reverse, Losses& losses) {
  const v1::Quality* quality = read.bases().empty() ? nullptr : PhredQuality(read);
  losses.Add("qualities", read.qualities().size() - (quality != nullptr ? 1 : 0));
  if (read.bases().empty()) return "*\t*";
  std::string bases = reverse ? ReverseComplement(read.bases()) : read.bases();
  losses.Add("reads with lower case", std::any_of(bases.begin(), bases.end(), absl::ascii_islower));
  absl::AsciiStrToUpper(&bases);
  for (char& base : bases) {
    if (std::string_view("ACGTNMRSVWYHKDB").find(base) != std::string_view::npos) continue;
    base = 'N';
    losses.Add("bases that are no IUPAC code");
  }
  if (quality == nullptr) return bases + "\t*";
  std::string phred = quality->phred();
  for (const double value : quality->values()) {
    const int kept = static_cast<int>(std::clamp(value, 0.0, kMaxPhred));
    losses.Add("quality values that are not 0 to 93", kept != value ? 1 : 0);
    phred += static_cast<char>('!' + kept);
  }
  if (reverse) std::reverse(phred.begin(), phred.end());
  return bases + '\t' + phred;
}

std::optional<unsigned> StatedColumn(const Attributes& attributes, std::string_view name) {
  const v1::Attribute* attribute = FindAttribute(attributes, name);
  if (attribute == nullptr || attribute->type() != "i") return std::nullopt;
  const std::optional<uint64_t> value = ParseUnsigned(attribute->value());
  const uint64_t largest = name == kFlagsAttribute ? UINT16_MAX : UINT8_MAX;
  if (!value || *value > largest) return std::nullopt;
  return static_cast<unsigned>(*value);
}

bool IsStatedAsFurther(const v1::Placement& placement) {
  constexpr unsigned kFurther = 0x100 | 0x800;
  return (StatedColumn(placement.attributes(), kFlagsAttribute).value_or(0) & kFurther) != 0;
}

std::vector<std::string_view> HeaderFieldsOf(const v1::Note& note) {
  std::vector<std::string_view> fields;
  if (note.format() != "sam" || note.kind() != v1::Note::KIND_HEADER) return fields;
  Split(note.text(), '\t', fields);
  const auto is_field = [](std::string_view field) {
    return field.size() > 3 && field[2] == ':' &&
           std::ranges::none_of(field, [](char each) { return absl::ascii_iscntrl(each); });
  };
  if (fields.size() < 2 || !std::all_of(fields.begin() + 1, fields.end(), is_field)) fields.clear();
  return fields;
}

bool AppendTag(const v1::Attribute& attribute, std::string& tags) {
  if (!(IsValidTag(attribute) || IsEmptyTag(attribute)) || attribute.type() == "J") return false;
  if (tags.find('\t' + attribute.name() + ':') != std::string::npos) return false;
  if (attribute.type() == "i") {
    const int64_t value = ParseSigned(attribute.value()).value_or(INT64_MAX);
    if (value < INT32_MIN || value > UINT32_MAX) return false;
  }
  if (attribute.type() == "H" && attribute.value().size() % 2 != 0) return false;
  AppendTagText(attribute, tags);
  return true;
}

}  // namespace weft::sam
