#include "importers/io/text_encoding.h"

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>

namespace weft {
namespace {

uint32_t CodeUnit(char first, char second, std::endian order) {
  if (order == std::endian::little) std::swap(first, second);
  return static_cast<uint8_t>(first) << 8 | static_cast<uint8_t>(second);
}

bool IsUtf16(std::string_view head, std::endian order) {
  constexpr size_t kSampleUnits = 64;
  const size_t units = std::min(head.size() / 2, kSampleUnits);
  size_t ascii = 0;
  for (size_t i = 0; i < units; ++i) {
    const uint32_t unit = CodeUnit(head[2 * i], head[2 * i + 1], order);
    if (unit == 0) return false;  // UTF-32, or no text.
    if (unit < 0x80) ++ascii;
  }
  return units > 0 && (CodeUnit(head[0], head[1], order) == 0xfeff || ascii > units / 2);
}

void AppendUtf8(uint32_t character, std::string& text) {
  if (character < 0x80) {
    text += static_cast<char>(character);
    return;
  }
  const int following = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xff80 >> following | character >> 6 * following);
  for (int shift = 6 * (following - 1); shift >= 0; shift -= 6) {
    text += static_cast<char>(0x80 | (character >> shift & 0x3f));
  }
}

class Utf16Source final : public ByteSource {
 public:
  Utf16Source(ByteSource& text, std::endian order, Diagnostics& diagnostics)
      : text_(text), order_(order), diagnostics_(diagnostics) {}

  Result<std::string_view> Next() override {
    block_.clear();
    while (block_.empty()) {
      WEFT_ASSIGN(const std::string_view input, text_.Next());
      if (input.empty() && (odd_byte_ || high_surrogate_ != 0)) {
        return diagnostics_.Error("the UTF-16 text is truncated in the middle of a character");
      }
      if (input.empty()) break;
      for (const char byte : input) {
        if (odd_byte_) WEFT_TRY(AddUnit(CodeUnit(*odd_byte_, byte, order_)));
        odd_byte_ = odd_byte_ ? std::nullopt : std::optional(byte);
      }
    }
    return std::string_view(block_);
  }

 private:
  Status AddUnit(uint32_t unit) {
    const bool is_high = (unit & 0xfc00) == 0xd800;
    const bool is_low = (unit & 0xfc00) == 0xdc00;
    if (is_low != (high_surrogate_ != 0)) {
      return diagnostics_.Error("the UTF-16 text is corrupt: a surrogate has no partner");
    }
    if (is_low) unit = 0x10000 + ((high_surrogate_ & 0x3ff) << 10 | (unit & 0x3ff));
    high_surrogate_ = is_high ? unit : 0;
    if (!is_high) AppendUtf8(unit, block_);
    return {};
  }

  ByteSource& text_;
  std::endian order_;
  Diagnostics& diagnostics_;
  std::optional<char> odd_byte_;
  uint32_t high_surrogate_ = 0;
  std::string block_;
};

}  // namespace

std::optional<std::endian> DetectUtf16(std::string_view head) {
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    if (IsUtf16(head, order)) return order;
  }
  return std::nullopt;
}

std::unique_ptr<ByteSource> MakeUtf16Source(ByteSource& text, std::endian order,
                                            Diagnostics& diagnostics) {
  return std::make_unique<Utf16Source>(text, order, diagnostics);
}

}  // namespace weft
