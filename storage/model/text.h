// Small helpers for users' text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace weft {

// `text` for a message: shortened, with control characters and invalid UTF-8 escaped.
std::string Excerpt(std::string_view text, size_t max_bytes = 80);

bool IsUtf8(std::string_view text);

// Each parses all of `text` or gives nothing. Only the last two take a sign.
std::optional<uint64_t> ParseUnsigned(std::string_view text);
std::optional<int64_t> ParseSigned(std::string_view text);
std::optional<double> ParseReal(std::string_view text);  // Finite numbers only.

// Replaces `fields` with the parts of `text` between separators, empty ones included.
void Split(std::string_view text, char separator, std::vector<std::string_view>& fields);
// Replaces `words` with the parts of `text` between runs of spaces and tabs.
void SplitWords(std::string_view text, std::vector<std::string_view>& words);

// `text` without leading and trailing spaces and tabs.
std::string_view Trim(std::string_view text);

// Up to `count` of the candidates that look most like `name`, best first.
std::vector<std::string> NearestNames(std::string_view name, std::vector<std::string> candidates,
                                      size_t count = 3);

}  // namespace weft
