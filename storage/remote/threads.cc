#include "storage/remote/threads.h"

#include <stop_token>
#include <utility>

namespace weft::remote {

Result<Turns::Turn> Turns::Wait(std::string_view name, const std::function<bool()>& cancelled) {
  constexpr std::chrono::milliseconds kPause(50);
  std::unique_lock lock(mutex_);
  while (!ended_.wait_for(lock, kPause, [&] { return !taken_.contains(name); })) {
    if (cancelled && cancelled())
      return Status::Cancelled("cancelled while waiting for another change to the graph");
  }
  const auto taken = taken_.emplace(name).first;
  lock.unlock();
  return Turn(nullptr, [this, taken](void*) {
    const std::lock_guard ending(mutex_);
    taken_.erase(taken);
    ended_.notify_all();
  });
}

std::jthread Repeat(std::chrono::seconds pause, std::function<void()> work) {
  return std::jthread([pause, work = std::move(work)](const std::stop_token& stop) {
    std::mutex mutex;
    std::condition_variable_any stopping;
    std::unique_lock lock(mutex);
    while (!stopping.wait_for(lock, stop, pause, [&] { return stop.stop_requested(); })) work();
  });
}

}  // namespace weft::remote
