#include "storage/model/unique_names.h"

#include <fmt/core.h>

namespace weft {

std::optional<SegmentId> UniqueNames::FindDefined(const std::string& name) const {
  const std::optional<SegmentId> id = name.empty() ? std::nullopt : sink_.Find(name);
  return id && sink_.IsDefined(*id) ? id : std::nullopt;
}

bool UniqueNames::MakeUnique(std::string& name) {
  const std::optional<SegmentId> first = FindDefined(name);
  if (!first) return false;
  const std::string taken = name;
  uint32_t& repeats = repeats_[*first];
  do {
    name = fmt::format("{}#{}", taken, ++repeats + 1);
  } while (FindDefined(name));
  return true;
}

}  // namespace weft
