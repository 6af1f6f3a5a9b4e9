// Integers and strings as bytes.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace weft {

static_assert(std::endian::native == std::endian::little, "words are loaded straight from bytes");

inline constexpr size_t kMaxVarintBytes = 10;

// Maps 0, -1, 1, -2, ... to 0, 1, 2, 3, ...
constexpr uint64_t ZigZag(int64_t value) {
  return static_cast<uint64_t>(value) << 1 ^ static_cast<uint64_t>(value >> 63);
}
constexpr int64_t UnZigZag(uint64_t code) {
  return static_cast<int64_t>(code >> 1 ^ (0 - (code & 1)));
}

// Seven bits a byte, lowest first. Returns the end.
inline char* WriteVarint(uint64_t value, char* out) {
  for (; value >= 0x80; value >>= 7) *out++ = static_cast<char>(value | 0x80);
  *out++ = static_cast<char>(value);
  return out;
}

inline void PutVarint(uint64_t value, std::string& out) {
  for (; value >= 0x80; value >>= 7) out += static_cast<char>(value | 0x80);
  out += static_cast<char>(value);
}
inline void PutSigned(int64_t value, std::string& out) { PutVarint(ZigZag(value), out); }
inline void PutDelta(uint64_t value, uint64_t previous, std::string& out) {
  PutSigned(static_cast<int64_t>(value - previous), out);
}
// Its size, then its bytes.
inline void PutSection(std::string_view section, std::string& out) {
  PutVarint(section.size(), out);
  out += section;
}
// How much of `previous` starts `text`, then the rest as a section.
void PutFrontCoded(std::string_view text, std::string_view previous, std::string& out);

// Big-endian, so that keys sort as numbers.
template <typename Unsigned>
void PutOrdered(Unsigned value, std::string& out) {
  const uint64_t swapped = __builtin_bswap64(uint64_t{value} << (64 - 8 * sizeof(value)));
  out.append(reinterpret_cast<const char*>(&swapped), sizeof(value));
}

template <typename Word>
Word LoadWord(const char* at) {
  Word word;
  std::memcpy(&word, at, sizeof(word));
  return word;
}

// Reads untrusted bytes. Past the end it gives zeros and empty strings and stops being ok(), so a
// decoder need check only once.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : at_(bytes.data()), end_(at_ + bytes.size()) {}

  bool ok() const { return ok_; }
  bool empty() const { return at_ == end_; }
  // Everything was read, and no more.
  bool finished() const { return ok_ && empty(); }
  size_t remaining() const { return static_cast<size_t>(end_ - at_); }

  uint64_t Varint() {
    uint64_t value = 0;
    for (unsigned shift = 0; at_ != end_ && shift < 64; shift += 7) {
      const auto byte = static_cast<uint8_t>(*at_++);
      value |= uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return value;
    }
    return Fail();
  }
  // A varint that must be less than `limit`.
  uint64_t Below(uint64_t limit) {
    const uint64_t value = Varint();
    return value < limit ? value : Fail();
  }
  // A number of things that each take at least one more byte, and so is safe to allocate for.
  uint64_t Count() { return Below(remaining()); }
  int64_t Signed() { return UnZigZag(Varint()); }
  uint64_t Delta(uint64_t previous) { return previous + static_cast<uint64_t>(Signed()); }

  std::string_view Bytes(uint64_t size) {
    if (size > remaining()) size = Fail();
    at_ += size;
    return {at_ - size, size};
  }
  std::string_view Section() { return Bytes(Varint()); }
  std::string_view Rest() { return Bytes(remaining()); }
  // Turns `text` from the previous string into the next.
  void FrontCoded(std::string& text) {
    text.resize(Below(text.size() + 1));
    text += Section();
  }

  template <typename Unsigned>
  Unsigned Ordered() {
    uint64_t value = 0;
    for (const char byte : Bytes(sizeof(Unsigned))) value = value << 8 | static_cast<uint8_t>(byte);
    return static_cast<Unsigned>(value);
  }

 private:
  uint64_t Fail() {
    ok_ = false;
    at_ = end_;
    return 0;
  }

  const char* at_;
  const char* end_;
  bool ok_ = true;
};

// What a vector or string holds on the heap.
template <typename... Containers>
size_t HeapBytes(const Containers&... containers) {
  return ((containers.capacity() * sizeof(typename Containers::value_type)) + ...);
}

}  // namespace weft
