#include "storage/model/colour_calls.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "storage/model/text.h"

namespace weft {
namespace {

// Indexed by the length of the run of colours, less two.
constexpr std::string_view kBaseChangeMarks = "gyr";
// m is an earlier letter for b.
constexpr std::string_view kColourErrorMarks = "abm";

// Calls `take` on each comma-separated item until it returns false. Empty text has no items.
template <typename Take>
bool AllListItems(std::string_view text, Take take) {
  if (text.empty()) return true;
  for (size_t comma = 0; comma != std::string_view::npos;) {
    comma = text.find(',');
    if (!take(Trim(text.substr(0, comma)))) return false;
    text.remove_prefix(comma + 1);
  }
  return true;
}

bool MarkTrack(std::string_view position_text, char mark, std::string& track) {
  const std::optional<uint64_t> position = ParseUnsigned(position_text);
  if (!position || *position == 0 || *position > track.size()) return false;
  track[*position - 1] = mark;
  return true;
}

template <typename Format>
std::string FormatTrack(std::string_view track, Format format) {
  std::string text;
  for (size_t i = 0; i < track.size(); ++i) {
    if (track[i] == kUnmarked) continue;
    if (!text.empty()) text += ',';
    text += format(i + 1, track[i]);
  }
  return text;
}

}  // namespace

bool ParseNumberList(std::string_view text, int64_t min, int64_t max,
                     std::vector<int64_t>& numbers) {
  numbers.clear();
  return AllListItems(text, [&](std::string_view item) {
    const std::optional<int64_t> number = ParseSigned(item);
    if (!number || *number < min || *number > max) return false;
    numbers.push_back(*number);
    return true;
  });
}

bool ParseColourQualities(std::string_view text, std::vector<int64_t>& qualities) {
  constexpr int64_t kBest = 100;
  return ParseNumberList(text, kMissingColourQuality, kBest, qualities);
}

bool ParseHitCounts(std::string_view text, std::vector<int64_t>& hits) {
  return ParseNumberList(text, 0, std::numeric_limits<int64_t>::max(), hits);
}

std::optional<std::string> SummaryScore(std::span<const int64_t> qualities) {
  double errors = 0;
  double count = 0;
  for (const int64_t quality : qualities) {
    if (quality == kMissingColourQuality) continue;
    errors += std::pow(10.0, static_cast<double>(quality) / -10);
    ++count;
  }
  if (count == 0) return std::nullopt;
  return fmt::format("{:.1f}", 10 * std::log10(count / errors));
}

std::optional<std::string> Mappability(std::span<const int64_t> hits, uint64_t read_length) {
  double sum = 0;
  // How much likelier a chance hit is with the fewest mismatches than with k.
  double weight = 1;
  for (uint64_t k = 0; k < hits.size() && k <= read_length; ++k) {
    if (sum > 0) weight *= static_cast<double>(k) / (3 * static_cast<double>(read_length - k + 1));
    sum += weight * static_cast<double>(hits[k]);
  }
  if (sum == 0) return std::nullopt;
  return fmt::format("{:.3f}", sum);
}

std::optional<std::string> ParseReferenceColours(std::string_view text, size_t length) {
  std::string track(length, kUnmarked);
  const bool valid = AllListItems(text, [&](std::string_view item) {
    const size_t separator = item.find('_');
    if (separator == std::string_view::npos) return MarkTrack(item, kUnstatedColour, track);
    const char colour = item.back();
    return separator + 2 == item.size() &&
           (absl::ascii_isdigit(colour) || colour == kMissingColour) &&
           MarkTrack(item.substr(0, separator), colour, track);
  });
  return valid ? std::optional(std::move(track)) : std::nullopt;
}

std::string FormatReferenceColours(std::string_view track) {
  return FormatTrack(
      track, [](size_t position, char colour) { return fmt::format("{}_{}", position, colour); });
}

std::optional<std::string> ParseMarks(std::string_view text, size_t length) {
  std::string track(length, kUnmarked);
  const bool valid = AllListItems(text, [&](std::string_view item) {
    return !item.empty() && absl::ascii_isalpha(item[0]) &&
           MarkTrack(item.substr(1), absl::ascii_tolower(item[0]), track);
  });
  return valid ? std::optional(std::move(track)) : std::nullopt;
}

std::string FormatMarks(std::string_view track) {
  return FormatTrack(
      track, [](size_t position, char mark) { return fmt::format("{}{}", mark, position); });
}

bool ColourAlignment::Mismatch(size_t position) const {
  if (position == 0) return absl::ascii_toupper(read_[0]) != reference_[0];
  return read_[position] != code_.Colour(reference_[position - 1], reference_[position]);
}

size_t ColourAlignment::BaseChangeRun(size_t begin) const {
  char base = begin == 0 ? read_[0] : code_.Next(reference_[begin - 1], read_[begin]);
  const size_t end = std::min(read_.size(), begin + 1 + kBaseChangeMarks.size());
  for (size_t last = begin + 1; last < end; ++last) {
    base = code_.Next(base, read_[last]);
    if (base == reference_[last]) return last + 1 - begin;
  }
  return 0;
}

std::string ColourAlignment::ReferenceColours(std::optional<char> primer_base) const {
  std::string track(read_.size(), kUnmarked);
  if (primer_base && Mismatch(0)) track[0] = code_.Colour(*primer_base, reference_[0]);
  for (size_t i = 1; i < read_.size(); ++i) {
    if (Mismatch(i)) track[i] = code_.Colour(reference_[i - 1], reference_[i]);
  }
  return track;
}

std::string ColourAlignment::Marks() const {
  std::string marks(read_.size(), kUnmarked);
  for (size_t i = 0; i < marks.size(); ++i) {
    if (!Mismatch(i)) continue;
    if (const size_t run = BaseChangeRun(i); run > 0) {
      marks.replace(i, run, run, kBaseChangeMarks[run - 2]);
      i += run - 1;
    } else {
      const bool adjacent = (i > 0 && Mismatch(i - 1)) || (i + 1 < marks.size() && Mismatch(i + 1));
      marks[i] = adjacent ? 'b' : 'a';
    }
  }
  return marks;
}

std::string ColourAlignment::CorrectedBases(std::string_view marks) const {
  std::string corrected = code_.Encode(reference_);
  for (size_t i = 0; i < corrected.size(); ++i) {
    if (kColourErrorMarks.find(marks[i]) == std::string_view::npos) corrected[i] = read_[i];
  }
  std::string bases = code_.Decode(corrected);
  for (size_t i = 0; i < bases.size(); ++i) {
    if (bases[i] != reference_[i]) bases[i] = absl::ascii_tolower(bases[i]);
  }
  return bases;
}

}  // namespace weft
