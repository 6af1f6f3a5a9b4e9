// Bases for a format that does not allow every symbol.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "server/export/writer.h"

namespace weft {

// `bases` with N for each `forbidden` one, counted as `loss`. The result may lie in `buffer`.
template <typename Predicate>
std::string_view MaskBases(std::string_view bases, Predicate forbidden, std::string_view loss,
                           Losses& losses, std::string& buffer) {
  const auto count = std::ranges::count_if(bases, forbidden);
  if (count == 0) return bases;
  losses.Add(loss, static_cast<uint64_t>(count));
  buffer = bases;
  std::ranges::replace_if(buffer, forbidden, 'N');
  return buffer;
}

}  // namespace weft
