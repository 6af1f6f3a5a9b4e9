#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

#if defined(__SSE2__)
#include <emmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace weft::gfa {

// Finds each of two characters in a text. It looks at 64 bytes at a time, so that the processor
// need not guess where each short name ends.
template <char kFirst, char kSecond>
class Delimiters {
 public:
  explicit Delimiters(std::string_view text) : text_(text), found_(Scan()) {}

  // The offset of the next, or the size of the text.
  size_t Next() {
    while (found_ == 0) {
      block_ += kBlockBytes;
      if (block_ >= text_.size()) return text_.size();
      found_ = Scan();
    }
    const size_t offset = block_ + std::countr_zero(found_);
    found_ &= found_ - 1;
    return offset;
  }

 private:
  static constexpr size_t kBlockBytes = 64;

  uint64_t Scan() const {
    if (text_.size() - block_ >= kBlockBytes) return ScanBlock(text_.data() + block_);
    char padded[kBlockBytes] = {};
    text_.copy(padded, kBlockBytes, block_);
    return ScanBlock(padded);
  }

  static uint64_t ScanBlock(const char* bytes) {
    return ScanSixteen(bytes) | ScanSixteen(bytes + 16) << 16 | ScanSixteen(bytes + 32) << 32 |
           ScanSixteen(bytes + 48) << 48;
  }

  // A bit for each byte.
  static uint64_t ScanSixteen(const char* text) {
#if defined(__SSE2__)
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(text));
    return _mm_movemask_epi8(_mm_or_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(kFirst)),
                                          _mm_cmpeq_epi8(bytes, _mm_set1_epi8(kSecond))));
#elif defined(__aarch64__)
    const uint8x16_t bytes = vld1q_u8(reinterpret_cast<const uint8_t*>(text));
    const uint8x16_t bits = vandq_u8(
        vorrq_u8(vceqq_u8(bytes, vdupq_n_u8(kFirst)), vceqq_u8(bytes, vdupq_n_u8(kSecond))),
        vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201)));
    return vaddv_u8(vget_low_u8(bits)) | uint64_t{vaddv_u8(vget_high_u8(bits))} << 8;
#else
    uint64_t bits = 0;
    for (int i = 0; i < 16; ++i) bits |= uint64_t{text[i] == kFirst || text[i] == kSecond} << i;
    return bits;
#endif
  }

  std::string_view text_;
  size_t block_ = 0;
  uint64_t found_;
};

}  // namespace weft::gfa
