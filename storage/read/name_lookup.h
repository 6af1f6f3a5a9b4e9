#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "storage/encoding/keys.h"
#include "storage/read/store.h"

namespace weft {

// The record numbers listed under `name`, ascending. Each is checked to be below `count`.
Result<std::vector<uint64_t>> LookUpName(const Store& store, NameSpace space, std::string_view name,
                                         uint64_t count);

}  // namespace weft
