#include "storage/build/parallel.h"

#include <atomic>
#include <new>
#include <thread>

namespace weft {

Status RunInParallel(const std::vector<Task>& tasks, unsigned threads) {
  std::vector<Status> outcomes(tasks.size());
  std::atomic<size_t> next = 0;
  const auto work = [&] {
    for (size_t task = next++; task < tasks.size(); task = next++) {
      try {
        outcomes[task] = tasks[task]();
      } catch (const std::bad_alloc&) {
        outcomes[task] = Status::LimitExceeded("the import ran out of memory");
      }
      if (!outcomes[task].ok()) next = tasks.size();
    }
  };
  {
    std::vector<std::jthread> others;
    while (others.size() + 1 < std::min<size_t>(threads, tasks.size())) others.emplace_back(work);
    work();
  }
  for (const Status& outcome : outcomes) WEFT_TRY(outcome);
  return {};
}

}  // namespace weft
