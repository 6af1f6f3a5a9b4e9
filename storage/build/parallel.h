#pragma once

#include <functional>
#include <vector>

#include "storage/model/status.h"

namespace weft {

using Task = std::function<Status()>;

// Starts the tasks in order on up to `threads` threads, the caller's included, and waits for them.
// After a failure no more are started. Returns the error of the earliest task that failed.
Status RunInParallel(const std::vector<Task>& tasks, unsigned threads);

}  // namespace weft
