// Bounds on what one file or request may cost.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "storage/model/status.h"

namespace weft {

struct Limit {
  std::string_view flag;
  std::string_view what;  // A noun phrase for help and errors.
  uint64_t value;

  // Fails with LimitExceeded, naming the limit and its flag, if `amount` is above it.
  Status Check(uint64_t amount) const { return amount <= value ? Status() : Exceeded(); }
  Status Exceeded() const;
};

// The defaults are above what real data needs.
struct Limits {
  Limit upload_bytes{"--max-upload-bytes", "bytes uploaded in one import", uint64_t{1} << 42};
  Limit decompressed_bytes{"--max-decompressed-bytes", "bytes in one file once decompressed",
                           uint64_t{1} << 43};
  Limit line_bytes{"--max-line-bytes", "bytes of one line or record held in memory", 2'000'000'000};
  Limit name_bytes{"--max-name-bytes", "bytes in a name", 4096};
  Limit nesting_depth{"--max-nesting-depth", "levels of nested groups or layouts", 256};
  Limit expansion{"--max-expansion", "members of nested groups or layouts once expanded",
                  500'000'000};
  Limit selection_steps{"--max-selection-steps", "path steps read for one selection",
                        2'000'000'000};
  Limit search_states{"--max-search-states", "states visited by one search", 10'000'000};

  std::array<Limit*, 8> All() {
    return {&upload_bytes,  &decompressed_bytes, &line_bytes,      &name_bytes,
            &nesting_depth, &expansion,          &selection_steps, &search_states};
  }
};

}  // namespace weft
