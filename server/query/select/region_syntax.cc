#include "server/query/select/region_syntax.h"

#include <fmt/core.h>

#include <string>

#include "storage/model/text.h"

namespace weft {
namespace {

Result<uint64_t> ParsePosition(std::string_view text) {
  std::string digits(text);
  std::erase(digits, ',');
  const std::optional<uint64_t> position = ParseUnsigned(digits);
  if (position && *position < kMaxCoordinate) return *position;
  return Status::InvalidInput(
      fmt::format("\"{}\" is not a position; write NAME, NAME:POS, NAME:START- or NAME:START-END",
                  Excerpt(text)));
}

Result<uint64_t> ParseRangeStart(std::string_view text, bool zero_based) {
  WEFT_ASSIGN(const uint64_t start, ParsePosition(text));
  if (zero_based) return start;
  if (start > 0) return start - 1;
  return Status::InvalidInput("positions count from 1; start there, or use --zero-based");
}

}  // namespace

RegionText SplitRegion(std::string_view text) {
  if (text.starts_with('{')) {
    if (text.ends_with('}')) return {text.substr(1, text.size() - 2), std::nullopt};
    if (const size_t brace = text.rfind("}:"); brace != std::string_view::npos)
      return {text.substr(1, brace - 1), text.substr(brace + 2)};
  }
  const size_t colon = text.rfind(':');
  if (colon == std::string_view::npos) return {text, std::nullopt};
  return {text.substr(0, colon), text.substr(colon + 1)};
}

Result<Range> ParseRegionRange(std::string_view text, bool zero_based) {
  const size_t dash = text.find('-');
  Range range{0, kMaxCoordinate};
  if (dash != 0 || text.size() == 1) {
    WEFT_ASSIGN(range.begin, ParseRangeStart(text.substr(0, dash), zero_based));
  }
  if (dash == std::string_view::npos) return Range{range.begin, range.begin + 1};
  if (dash + 1 < text.size()) {
    WEFT_ASSIGN(range.end, ParsePosition(text.substr(dash + 1)));
  }
  if (range.begin < range.end) return range;
  return Status::InvalidInput(zero_based ? "the end must be greater than the start"
                                         : "the end must not be less than the start");
}

}  // namespace weft
