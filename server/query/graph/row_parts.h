// Keeps rows of any size within the size of a message.
#pragma once

#include <string>

#include "storage/model/visitor.h"

namespace weft::topology {

inline constexpr size_t kMaxRowBytes = size_t{1} << 20;

// Emits `row` whole or, if it is too large, as RowPart describes.
template <typename Row>
Status EmitRow(const Row& row, Visitor<const Row&> emit) {
  if (row.ByteSizeLong() <= kMaxRowBytes) return emit(row);
  std::string bytes;
  if (!row.SerializeToString(&bytes))
    return Status::LimitExceeded("a row of the answer is larger than 2 GiB; ask for less");
  Row carrier;
  for (size_t begin = 0; begin < bytes.size(); begin += kMaxRowBytes) {
    carrier.mutable_part()->mutable_data()->assign(bytes, begin, kMaxRowBytes);
    carrier.mutable_part()->set_last(begin + kMaxRowBytes >= bytes.size());
    WEFT_TRY(emit(carrier));
  }
  return {};
}

}  // namespace weft::topology
