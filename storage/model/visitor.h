#pragma once

#include <absl/functional/function_ref.h>

#include "storage/model/status.h"

namespace weft {

// The callback of a ForEach function. An error stops the loop and becomes its result. Arguments
// are valid only during the call. A Visitor does not own its lambda: pass it on, never store it.
template <typename... Arguments>
using Visitor = absl::FunctionRef<Status(Arguments...)>;

}  // namespace weft
