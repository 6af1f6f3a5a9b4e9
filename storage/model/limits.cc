#include "storage/model/limits.h"

#include <fmt/core.h>

namespace weft {

Status Limit::Exceeded() const {
  return Status::LimitExceeded(
      fmt::format("more than {} {}; raise the limit with {}", value, what, flag));
}

}  // namespace weft
