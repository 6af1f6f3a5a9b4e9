#include "server/export/gaf1999/numbering.h"

#include <algorithm>

namespace weft::gaf {

void Numbering::Count(std::optional<uint64_t> source_id) {
  ++count_;
  if (source_id) source_ids_.push_back(*source_id);
}

void Numbering::Settle() {
  std::sort(source_ids_.begin(), source_ids_.end());
  source_ids_.erase(std::unique(source_ids_.begin(), source_ids_.end()), source_ids_.end());
  taken_.assign(source_ids_.size(), false);
  next_free_ = keeps_ids() ? 0 : source_ids_.size();
}

uint64_t Numbering::Take(std::optional<uint64_t> source_id) {
  if (source_id) {
    const size_t rank =
        std::lower_bound(source_ids_.begin(), source_ids_.end(), *source_id) - source_ids_.begin();
    if (!taken_[rank]) {
      taken_[rank] = true;
      return keeps_ids() ? *source_id : rank;
    }
  }
  while (keeps_ids() && std::binary_search(source_ids_.begin(), source_ids_.end(), next_free_))
    ++next_free_;
  return next_free_++;
}

}  // namespace weft::gaf
