// Segment names during an import.
#pragma once

#include <absl/container/flat_hash_set.h>

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "storage/encoding/bytes.h"
#include "storage/model/handle.h"

namespace weft {

// Numbers names from 0. Nearly all large graphs name their segments with one prefix, often empty,
// and a number; those are found by indexing rather than hashing. Find is thread-safe while nothing
// is added.
class NameTable {
 public:
  static constexpr SegmentId kAbsent = UINT32_MAX;

  NameTable() : hashed_(0, Hash{this}, Equal{this}) {}
  NameTable(const NameTable&) = delete;
  NameTable& operator=(const NameTable&) = delete;

  SegmentId size() const { return static_cast<SegmentId>(ends_.size() - 1); }
  // Valid until the next Add.
  std::string_view Name(SegmentId id) const {
    return {text_.data() + ends_[id], ends_[id + 1] - ends_[id]};
  }

  SegmentId Find(std::string_view name) const {
    const SegmentId id = *SlotOf(name);
    return id != kAbsent ? id : FindHashed(name);
  }
  // The first half of Find, so that a caller can fetch many slots from memory at once. If the slot
  // holds kAbsent, only Find can tell. It stays valid as names are added.
  const SegmentId* SlotOf(std::string_view name) const {
    const uint32_t number = NumberOf(name);
    const size_t page = number / kPageSize;
    return page < pages_.size() && pages_[page] != nullptr ? &pages_[page][number % kPageSize]
                                                           : &kAbsent;
  }
  // Requires that `name` is absent.
  SegmentId Add(std::string_view name);

 private:
  static constexpr uint32_t kPageSize = 4096;
  static constexpr uint32_t kNoNumber = UINT32_MAX;

  struct Hash {
    using is_transparent = void;
    const NameTable* table;
    size_t operator()(std::string_view name) const { return std::hash<std::string_view>()(name); }
    size_t operator()(SegmentId id) const { return (*this)(table->Name(id)); }
  };
  struct Equal {
    using is_transparent = void;
    const NameTable* table;
    bool operator()(SegmentId a, SegmentId b) const { return a == b; }
    bool operator()(SegmentId id, std::string_view name) const { return table->Name(id) == name; }
  };

  // The number after the prefix, if it has up to nine digits and no leading zero.
  uint32_t NumberOf(std::string_view name) const {
    if (name.size() <= prefix_.size()) return kNoNumber;
    for (size_t i = 0; i < prefix_.size(); ++i) {
      if (name[i] != prefix_[i]) return kNoNumber;
    }
    name.remove_prefix(prefix_.size());
    if (name[0] == '0' || name.size() > 9) return kNoNumber;
    return name.size() >= 4 && name.size() <= 8 ? ParseInOneWord(name) : ParseDigits(name);
  }

  static uint32_t ParseDigits(std::string_view digits) {
    uint32_t number = 0;
    for (const char digit : digits) {
      if (digit < '0' || digit > '9') return kNoNumber;
      number = 10 * number + static_cast<uint32_t>(digit - '0');
    }
    return number;
  }

  // Four to eight digits, as two overlapping loads, checked and added up in all bytes at once.
  static uint32_t ParseInOneWord(std::string_view digits) {
    const uint64_t front = LoadWord<uint32_t>(digits.data()) ^ 0x30303030U;
    const uint64_t back = LoadWord<uint32_t>(digits.data() + digits.size() - 4) ^ 0x30303030U;
    uint64_t word = front << (64 - 8 * digits.size()) | back << 32;
    if ((((word + 0x7676767676767676) | word) & 0x8080808080808080) != 0) return kNoNumber;
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
    return static_cast<uint32_t>(word * 10000 + (word >> 32));
  }

  SegmentId FindHashed(std::string_view name) const;
  // Null if numbers are so sparse that another page would be a waste.
  SegmentId* PageFor(uint32_t number);

  std::string text_;
  std::vector<uint64_t> ends_ = {0};
  std::string prefix_;
  std::vector<std::unique_ptr<SegmentId[]>> pages_;
  uint64_t page_count_ = 0;
  absl::flat_hash_set<SegmentId, Hash, Equal> hashed_;
};

}  // namespace weft
