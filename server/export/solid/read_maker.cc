#include "server/export/solid/read_maker.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <string>
#include <vector>

#include "storage/model/attributes.h"
#include "storage/model/colour_calls.h"
#include "storage/model/edges.h"
#include "storage/model/solid_read.h"

namespace weft::solid {
namespace {

bool IsPhred(const v1::Quality& quality, uint64_t length) {
  return quality.phred().size() == length &&
         (quality.type().empty() || absl::AsciiStrToLower(quality.type()) == "phred");
}

bool AreLetters(std::string_view bases) {
  return std::ranges::all_of(bases, [](char base) { return absl::ascii_isalpha(base); });
}

}  // namespace

Result<std::optional<ReadSource>> ReadMaker::SourceOf(SegmentId segment) {
  WEFT_ASSIGN(const bool has_bases, segments_.Has(segment, kHasBases));
  WEFT_ASSIGN(const uint64_t length, segments_.Length(segment));
  if (!has_bases || length == 0) return std::nullopt;
  return ReadSource{segment, {0, length}};
}

Result<std::optional<ReadSource>> ReadMaker::SourceOf(const v1::Placement& placement) {
  if (placement.external() || placement.read().empty()) return std::nullopt;
  WEFT_ASSIGN(const std::optional<SegmentId> segment, graph_.FindSegment(placement.read()));
  if (!segment) return std::nullopt;
  WEFT_ASSIGN(std::optional<ReadSource> source, SourceOf(*segment));
  if (!source || !placement.has_read_interval()) return source;
  source->bases = {placement.read_interval().begin(),
                   std::min(placement.read_interval().end(), source->bases.end)};
  return source->bases.begin < source->bases.end ? source : std::nullopt;
}

Status ReadMaker::Make(const ReadSource& source, const ColourCode& code, uint64_t index,
                       uint64_t begin, bool reverse, v1::Placement& read) {
  WEFT_TRY(segments_.Read(source.segment, segment_));
  std::string bases;
  WEFT_TRY(segments_.AppendBases(source.segment, source.bases, bases));
  read.Clear();
  read.set_read(AsOneWord(segment_.name(), "#"));
  read.set_reverse(reverse);
  SetInterval({begin, begin + bases.size()}, *read.mutable_interval());
  Attributes& attributes = *read.mutable_attributes();
  // Colours cannot carry bases past an N. With b, no reader corrects true bases as if miscalled.
  if (AreLetters(bases) && (!HasOnlyPlainBases(bases) || job_.options.derive_attributes())) {
    AddAttribute(attributes, "b", "", absl::AsciiStrToUpper(bases));
  }
  AddAttribute(attributes, "g", "", code.Encode(bases));
  AddAttribute(attributes, "i", "", std::to_string(index));
  AddQualities(source, read);
  if (made_.Insert(source.segment)) CountLosses(source, bases, read);
  return {};
}

void ReadMaker::AddQualities(const ReadSource& source, v1::Placement& read) const {
  const auto quality = std::ranges::find_if(segment_.qualities(), [&](const v1::Quality& each) {
    return IsPhred(each, segment_.length());
  });
  if (quality == segment_.qualities().end()) return;
  std::vector<int64_t> values;
  values.reserve(source.bases.size());
  std::string text;
  for (uint64_t i = source.bases.begin; i < source.bases.end; ++i) {
    // The format's qualities start at 1.
    values.push_back(std::clamp<int64_t>(quality->phred()[i] - '!', 1, '~' - '!'));
    if (quality->phred()[i] == '!') job_.losses.Add("quality values of 0");
    text.append(text.empty() ? "" : ",").append(std::to_string(values.back()));
  }
  AddAttribute(*read.mutable_attributes(), "q", "", text);
  AddAttribute(*read.mutable_attributes(), kScore, "f", SummaryScore(values).value_or("."));
}

void ReadMaker::CountLosses(const ReadSource& source, std::string_view bases,
                            const v1::Placement& read) {
  Losses& losses = job_.losses;
  if (read.read() != segment_.name()) losses.Add("names with blanks or #");
  if (source.bases.size() < segment_.length()) losses.Add("clipped ends of reads");
  if (!AreLetters(bases)) losses.Add("sequences with symbols other than letters");
  if (std::ranges::any_of(bases, [](char base) { return absl::ascii_islower(base); })) {
    losses.Add("lower-case spellings of sequences");
  }
  losses.Add("qualities",
             segment_.qualities_size() - (FindLineAttribute(read, "q") == nullptr ? 0 : 1));
  LoseAttributes(segment_.attributes(), losses);
}

std::string AsOneWord(std::string_view name, std::string_view forbidden) {
  std::string word(name);
  for (char& each : word) {
    if (each == ' ' || absl::ascii_iscntrl(each) ||
        forbidden.find(each) != std::string_view::npos) {
      each = '_';
    }
  }
  return word;
}

void LoseAttributes(const Attributes& attributes, Losses& losses) {
  losses.Add("attributes", std::ranges::count(attributes, false, &v1::Attribute::derived));
}

}  // namespace weft::solid
