#include "importers/solid/metadata.h"

#include <absl/strings/ascii.h>

#include <vector>

#include "storage/model/handle.h"
#include "storage/model/text.h"

namespace weft::solid {
namespace {

Status BadMetadata(const MetadataLine& line, std::string_view expected, Diagnostics& diagnostics) {
  return diagnostics.Deviation("bad-metadata", "##{} should be {}, not \"{}\"", line.key, expected,
                               Excerpt(line.value));
}

Status CheckVersion(const MetadataLine& line, std::string_view expected, Diagnostics& diagnostics) {
  return line.value == expected ? Status() : BadMetadata(line, expected, diagnostics);
}

Status CheckReferenceName(std::string_view name, Diagnostics& diagnostics) {
  if (IsUtf8(name)) return {};
  return diagnostics.Error("the reference name \"{}\" is not UTF-8", Excerpt(name));
}

Status ReadType(const MetadataLine& line, Diagnostics& diagnostics, Metadata& metadata) {
  const MetadataLine type(line.value);
  WEFT_TRY(CheckReferenceName(type.value, diagnostics));
  metadata.reference_name = type.value;
  metadata.contigs.clear();
  return type.key == "solid_read" ? Status() : BadMetadata(line, "solid_read", diagnostics);
}

// The specification lacks this line, so any other shape of it is just an unknown one.
Status ReadContig(std::string_view value, Diagnostics& diagnostics, Metadata& metadata) {
  std::vector<std::string_view> words;
  SplitWords(value, words);
  const std::optional<uint64_t> index = words.size() < 2 ? std::nullopt : ParseUnsigned(words[0]);
  if (!index) return {};
  WEFT_TRY(CheckReferenceName(words[1], diagnostics));
  const bool has_length = words.size() == 3 || (words.size() > 3 && words[3].starts_with('#'));
  std::optional<uint64_t> length = has_length ? ParseUnsigned(words[2]) : std::nullopt;
  if (length >= kMaxCoordinate) length.reset();
  metadata.contigs[*index] = {std::string(words[1]), length};
  return {};
}

Status ReadColourCode(std::string_view value, Diagnostics& diagnostics, Metadata& metadata) {
  const std::optional<ColourCode> code = ColourCode::Parse(value);
  if (!code) {
    return diagnostics.Error(
        "##color-code must list all 16 pairs on its line, as AA=0,AC=1,..., and give each base "
        "four distinct colours");
  }
  metadata.code = *code;
  metadata.states_code = true;
  return {};
}

Status ReadPrimerBases(const MetadataLine& line, Diagnostics& diagnostics, Metadata& metadata) {
  std::vector<std::string_view> entries;
  Split(line.value, ',', entries);
  for (const std::string_view entry : entries) {
    const size_t equals = entry.find('=');
    const std::string_view base = Trim(entry.substr(equals + 1));
    if (equals == std::string_view::npos || base.size() != 1 || !HasOnlyPlainBases(base)) {
      return BadMetadata(line, "a list such as F3=T,R3=G", diagnostics);
    }
    metadata.primer_bases[std::string(Trim(entry.substr(0, equals)))] =
        absl::ascii_toupper(base[0]);
  }
  return {};
}

Status ReadMaximum(const MetadataLine& line, Diagnostics& diagnostics,
                   std::optional<uint64_t>& maximum) {
  maximum = ParseUnsigned(line.value);
  return maximum ? Status() : BadMetadata(line, "a count", diagnostics);
}

Status ReadLineOrder(const MetadataLine& line, Diagnostics& diagnostics, LineOrder& order) {
  const MetadataLine value(line.value);
  const std::string& word = value.key;
  order = LineOrder::kUnordered;
  if (word == "fragment") {
    order = LineOrder::kFragment;
  } else if (word == "mates") {
    order = LineOrder::kMates;
  } else if (word != "unordered" && word != "none") {
    return BadMetadata(line, "fragment, mates or unordered", diagnostics);
  }
  return {};
}

}  // namespace

Status Metadata::Apply(const MetadataLine& line, Diagnostics& diagnostics) {
  const std::string& key = line.key;
  if (key == "gff-version") return CheckVersion(line, "2", diagnostics);
  if (key == "solid-gff-version") return CheckVersion(line, "0.2", diagnostics);
  if (key == "type") return ReadType(line, diagnostics, *this);
  if (key == "contig") return ReadContig(line.value, diagnostics, *this);
  if (key == "color-code") return ReadColourCode(line.value, diagnostics, *this);
  if (key == "primer-base") return ReadPrimerBases(line, diagnostics, *this);
  if (key == "max-num-mismatches") return ReadMaximum(line, diagnostics, max_mismatches);
  if (key == "max-read-length") return ReadMaximum(line, diagnostics, max_read_length);
  if (key == "line-order") return ReadLineOrder(line, diagnostics, order);
  if (key == "mates") incomplete_mates = line.value == MetadataLine(kIncompleteMates).value;
  return {};
}

}  // namespace weft::solid
