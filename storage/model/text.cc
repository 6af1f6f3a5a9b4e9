#include "storage/model/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <numeric>

namespace weft {
namespace {

constexpr std::string_view kBlanks = " \t";

// Bytes in the character that starts `text`, or 0 if it is not valid UTF-8.
size_t CharacterBytes(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text.front());
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const size_t size = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  if (text.size() < size) return 0;
  uint32_t code = lead & (0x7FU >> size);
  for (size_t i = 1; i < size; ++i) {
    const auto next = static_cast<uint8_t>(text[i]);
    if ((next & 0xC0) != 0x80) return 0;
    code = code << 6 | (next & 0x3FU);
  }
  const bool overlong = (size == 3 && code < 0x800) || (size == 4 && code < 0x10000);
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return overlong || surrogate || code > 0x10FFFF ? 0 : size;
}

template <typename Number>
std::optional<Number> ParseWhole(std::string_view text) {
  Number value{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

std::string_view WithoutPlus(std::string_view text) {
  return text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text;
}

// Edits, ignoring case, that turn `name` into some part of `candidate`.
size_t EditsToPart(std::string_view name, std::string_view candidate) {
  const auto lower = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
  std::vector<size_t> column(name.size() + 1);
  std::iota(column.begin(), column.end(), 0);
  size_t best = name.size();
  for (const char letter : candidate) {
    size_t diagonal = 0;
    for (size_t i = 1; i <= name.size(); ++i) {
      const size_t substituted = diagonal + (lower(name[i - 1]) == lower(letter) ? 0 : 1);
      diagonal = column[i];
      column[i] = std::min({substituted, column[i] + 1, column[i - 1] + 1});
    }
    best = std::min(best, column.back());
  }
  return best;
}

}  // namespace

std::string Excerpt(std::string_view text, size_t max_bytes) {
  std::string excerpt;
  while (!text.empty() && excerpt.size() < max_bytes) {
    const size_t size = CharacterBytes(text);
    const auto byte = static_cast<uint8_t>(text.front());
    if (byte == '\t') {
      excerpt += "\\t";
    } else if (size == 0 || byte < ' ' || byte == 0x7F) {
      excerpt += fmt::format("\\x{:02x}", byte);
    } else {
      excerpt += text.substr(0, size);
    }
    text.remove_prefix(std::max<size_t>(size, 1));
  }
  return text.empty() ? excerpt : excerpt + "...";
}

bool IsUtf8(std::string_view text) {
  if (std::ranges::all_of(text, [](char byte) { return static_cast<uint8_t>(byte) < 0x80; }))
    return true;
  while (!text.empty()) {
    const size_t size = CharacterBytes(text);
    if (size == 0) return false;
    text.remove_prefix(size);
  }
  return true;
}

std::optional<uint64_t> ParseUnsigned(std::string_view text) { return ParseWhole<uint64_t>(text); }

std::optional<int64_t> ParseSigned(std::string_view text) {
  return ParseWhole<int64_t>(WithoutPlus(text));
}

std::optional<double> ParseReal(std::string_view text) {
  const std::optional<double> value = ParseWhole<double>(WithoutPlus(text));
  return value && std::isfinite(*value) ? value : std::nullopt;
}

void Split(std::string_view text, char separator, std::vector<std::string_view>& fields) {
  fields.clear();
  for (size_t at = text.find(separator); at != std::string_view::npos; at = text.find(separator)) {
    fields.push_back(text.substr(0, at));
    text.remove_prefix(at + 1);
  }
  fields.push_back(text);
}

void SplitWords(std::string_view text, std::vector<std::string_view>& words) {
  words.clear();
  size_t begin = 0;
  for (size_t at = 0; at <= text.size(); ++at) {
    if (at < text.size() && text[at] != ' ' && text[at] != '\t') continue;
    if (at > begin) words.push_back(text.substr(begin, at - begin));
    begin = at + 1;
  }
}

std::string_view Trim(std::string_view text) {
  const size_t begin = text.find_first_not_of(kBlanks);
  if (begin == std::string_view::npos) return {};
  return text.substr(begin, text.find_last_not_of(kBlanks) - begin + 1);
}

std::vector<std::string> NearestNames(std::string_view name, std::vector<std::string> candidates,
                                      size_t count) {
  constexpr size_t kComparedBytes = 128;
  std::vector<std::tuple<size_t, size_t, std::string>> ranked;
  ranked.reserve(candidates.size());
  for (std::string& candidate : candidates) {
    const size_t edits = EditsToPart(name.substr(0, kComparedBytes),
                                     std::string_view(candidate).substr(0, kComparedBytes));
    const size_t size = candidate.size();
    ranked.emplace_back(edits, std::max(size, name.size()) - std::min(size, name.size()),
                        std::move(candidate));
  }
  std::ranges::sort(ranked);
  ranked.erase(std::unique(ranked.begin(), ranked.end()), ranked.end());
  std::vector<std::string> nearest;
  for (size_t i = 0; i < std::min(count, ranked.size()); ++i)
    nearest.push_back(std::move(std::get<2>(ranked[i])));
  return nearest;
}

}  // namespace weft
