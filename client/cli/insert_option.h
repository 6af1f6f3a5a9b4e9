// The option --insert, which check and route share.
#pragma once

#include <cstdint>
#include <string>

#include "client/cli/command.h"
#include "storage/model/handle.h"

namespace weft::cli {

// `request` has a field `insert`, and must live as long as the command.
template <typename Request>
void AddInsertOption(Command& command, Request& request) {
  const auto set = [&request](const std::string& text) {
    const size_t dash = text.find('-');
    uint64_t min = 0;
    uint64_t max = 0;
    if (dash == std::string::npos || !Target(min).set(text.substr(0, dash)).ok() ||
        !Target(max).set(text.substr(dash + 1)).ok() || min > max || max >= kMaxCoordinate) {
      return Status::InvalidInput("give the least and the greatest size, such as 1000-5000");
    }
    request.mutable_insert()->set_min(static_cast<int64_t>(min));
    request.mutable_insert()->set_max(static_cast<int64_t>(max));
    return Status();
  };
  command.Option("--insert", "MIN-MAX", "Acceptable insert sizes of read pairs, over both reads",
                 Target(set));
}

}  // namespace weft::cli
