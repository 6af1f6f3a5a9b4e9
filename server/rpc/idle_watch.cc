#include "server/rpc/idle_watch.h"

#include <utility>

namespace weft::rpc {

IdleWatch::Wait::Wait(IdleWatch& watch, std::function<void()> interrupt) : watch_(watch) {
  const std::lock_guard lock(watch_.mutex_);
  entry_ = watch_.waits_.insert(watch_.waits_.end(), {Clock::now(), std::move(interrupt)});
}

IdleWatch::Wait::~Wait() {
  const std::lock_guard lock(watch_.mutex_);
  watch_.waits_.erase(entry_);
}

IdleWatch::IdleWatch(uint64_t limit_seconds) {
  const std::chrono::duration<double> limit(static_cast<double>(limit_seconds));
  if (limit_seconds > 0) patrol_ = std::thread([this, limit] { Patrol(limit); });
}

IdleWatch::~IdleWatch() {
  std::unique_lock lock(mutex_);
  stopping_ = true;
  lock.unlock();
  stop_.notify_one();
  if (patrol_.joinable()) patrol_.join();
}

void IdleWatch::Patrol(std::chrono::duration<double> limit) {
  constexpr std::chrono::milliseconds kInterval(250);
  std::unique_lock lock(mutex_);
  while (!stop_.wait_for(lock, kInterval, [this] { return stopping_; })) {
    for (const Entry& wait : waits_) {
      if (Clock::now() - wait.since < limit) break;  // The list is oldest first.
      wait.interrupt();
    }
  }
}

}  // namespace weft::rpc
