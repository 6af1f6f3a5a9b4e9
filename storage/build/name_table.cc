#include "storage/build/name_table.h"

#include <algorithm>

namespace weft {

SegmentId NameTable::Add(std::string_view name) {
  // Until a page is in use, no lookup depends on the prefix, so each name may propose its own.
  if (page_count_ == 0) prefix_ = name.substr(0, name.find_last_not_of("0123456789") + 1);
  const SegmentId id = size();
  const uint32_t number = NumberOf(name);
  text_ += name;
  ends_.push_back(text_.size());
  if (SegmentId* page = number == kNoNumber ? nullptr : PageFor(number)) {
    page[number % kPageSize] = id;
  } else {
    hashed_.insert(id);
  }
  return id;
}

SegmentId NameTable::FindHashed(std::string_view name) const {
  if (hashed_.empty()) return kAbsent;
  const auto found = hashed_.find(name);
  return found == hashed_.end() ? kAbsent : *found;
}

SegmentId* NameTable::PageFor(uint32_t number) {
  constexpr uint64_t kFreeSlots = uint64_t{1} << 23;
  constexpr uint64_t kSlotsPerName = 8;
  const size_t page = number / kPageSize;
  if (page < pages_.size() && pages_[page] != nullptr) return pages_[page].get();
  if (page_count_ * kPageSize > kFreeSlots + kSlotsPerName * size()) return nullptr;
  if (page >= pages_.size()) pages_.resize(page + 1);
  pages_[page] = std::make_unique<SegmentId[]>(kPageSize);
  std::fill_n(pages_[page].get(), kPageSize, kAbsent);
  ++page_count_;
  return pages_[page].get();
}

}  // namespace weft
