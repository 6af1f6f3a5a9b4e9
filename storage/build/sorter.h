#pragma once

#include <filesystem>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "storage/build/spool.h"
#include "storage/model/handle.h"
#include "storage/model/visitor.h"

namespace weft {

// Sorts any number of entries by key in bounded memory, through sorted runs on disk.
class Sorter {
 public:
  static constexpr size_t kDefaultMemoryBytes = size_t{24} << 20;

  explicit Sorter(const std::filesystem::path& directory, size_t memory_bytes = kDefaultMemoryBytes)
      : memory_bytes_(memory_bytes), spool_(directory) {}

  // Thread-safe.
  Status Add(std::string_view key, std::string_view value);
  // Visits key and value in key order. Call it once, after the last Add.
  Status Drain(Visitor<std::string_view, std::string_view> visit);

 private:
  struct Slot {
    uint64_t head[3];  // The start of the key as numbers, which decides most comparisons.
    uint64_t offset;
  };

  std::string_view EntryAt(const Slot& slot) const;
  void SortSlots();
  Status Spill();
  Status Merge(Visitor<std::string_view, std::string_view> visit);

  size_t memory_bytes_;
  std::mutex mutex_;
  std::string entries_;  // Each a section that holds the key as a section, then the value.
  std::string entry_;
  std::vector<Slot> slots_;
  Spool spool_;
  std::vector<Range> runs_;
};

}  // namespace weft
