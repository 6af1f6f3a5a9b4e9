#include "storage/encoding/packed_bases.h"

#include <algorithm>
#include <array>

#include "storage/encoding/bytes.h"
#include "storage/encoding/keys.h"

namespace weft {
namespace {

constexpr char kPlainText = 0;
constexpr char kTwoBit = 1;
constexpr char kCaseBit = 0x20;
constexpr std::string_view kLetters = "ACGT";
constexpr uint8_t kIrregular = 4;  // Anything but an upper-case A, C, G or T.

constexpr std::array<uint8_t, 256> kCodes = [] {
  std::array<uint8_t, 256> codes{};
  codes.fill(kIrregular);
  for (size_t code = 0; code < kLetters.size(); ++code) {
    codes[static_cast<uint8_t>(kLetters[code])] = static_cast<uint8_t>(code);
    codes[static_cast<uint8_t>(kLetters[code] | kCaseBit)] =
        static_cast<uint8_t>(code | kIrregular);
  }
  return codes;
}();

constexpr std::array<std::array<char, 4>, 256> kQuartets = [] {
  std::array<std::array<char, 4>, 256> quartets{};
  for (size_t byte = 0; byte < quartets.size(); ++byte) {
    for (size_t i = 0; i < 4; ++i) quartets[byte][i] = kLetters[byte >> (2 * i) & 3];
  }
  return quartets;
}();

// What must be done to an unpacked base: nothing, lower its case, or replace it by a byte.
constexpr uint64_t kKeep = 0;
constexpr uint64_t kLowerCase = 1;
constexpr uint64_t kFirstReplacement = 2;

uint64_t PatchFor(char letter) {
  const auto byte = static_cast<uint8_t>(letter);
  if (kCodes[byte] < kIrregular) return kKeep;
  return kCodes[byte ^ kCaseBit] < kIrregular ? kLowerCase : kFirstReplacement + byte;
}

void PutPatches(std::string_view letters, std::string& value) {
  for (size_t begin = 0, end = 0; begin < letters.size(); begin = end) {
    const uint64_t patch = PatchFor(letters[begin]);
    while (end < letters.size() && PatchFor(letters[end]) == patch) ++end;
    PutVarint(patch, value);
    PutVarint(end - begin, value);
  }
}

void ApplyPatches(ByteReader& reader, std::string& letters) {
  for (size_t begin = 0; !reader.empty();) {
    const uint64_t patch = reader.Below(kFirstReplacement + 256);
    const size_t end = begin + reader.Below(letters.size() - begin + 1);
    for (size_t i = begin; patch != kKeep && i < end; ++i) {
      letters[i] = static_cast<char>(patch == kLowerCase ? letters[i] | kCaseBit
                                                         : patch - kFirstReplacement);
    }
    begin = end;
  }
}

}  // namespace

std::string PackBases(std::string_view letters) {
  std::string value(1, kTwoBit);
  PutVarint(letters.size(), value);
  const size_t header_bytes = value.size();
  value.resize(header_bytes + (letters.size() + 3) / 4);
  char* out = value.data() + header_bytes;
  unsigned seen = 0;
  for (size_t at = 0; at < letters.size(); at += 4) {
    unsigned packed = 0;
    for (size_t i = 0, count = std::min<size_t>(4, letters.size() - at); i < count; ++i) {
      const unsigned code = kCodes[static_cast<uint8_t>(letters[at + i])];
      seen |= code;
      packed |= (code & 3) << (2 * i);
    }
    *out++ = static_cast<char>(packed);
  }
  if ((seen & kIrregular) != 0) PutPatches(letters, value);
  return value.size() <= letters.size() ? value : kPlainText + std::string(letters);
}

Result<std::string> UnpackBases(std::string_view value) {
  if (value.starts_with(kPlainText)) return std::string(value.substr(1));
  if (!value.starts_with(kTwoBit))
    return Status::DataLoss("a chunk of bases has an unknown encoding");
  ByteReader reader(value.substr(1));
  const size_t size = reader.Below(kChunkSize + 1);
  const std::string_view packed = reader.Bytes((size + 3) / 4);
  std::string letters(4 * packed.size(), '\0');
  char* out = letters.data();
  for (const char byte : packed) {
    std::memcpy(out, kQuartets[static_cast<uint8_t>(byte)].data(), 4);
    out += 4;
  }
  letters.resize(size);
  ApplyPatches(reader, letters);
  if (!reader.ok()) return Status::DataLoss("a chunk of bases is cut short");
  return letters;
}

}  // namespace weft
