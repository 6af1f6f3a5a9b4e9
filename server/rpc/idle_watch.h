#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <list>
#include <mutex>
#include <thread>

namespace weft::rpc {

// Breaks off waits for a client that go on for too long. Thread-safe.
class IdleWatch {
  using Clock = std::chrono::steady_clock;
  struct Entry {
    Clock::time_point since;
    std::function<void()> interrupt;
  };

 public:
  // One wait. If it lasts too long, `interrupt` is called from another thread.
  class Wait {
   public:
    Wait(IdleWatch& watch, std::function<void()> interrupt);
    Wait(const Wait&) = delete;
    Wait& operator=(const Wait&) = delete;
    ~Wait();

   private:
    IdleWatch& watch_;
    std::list<Entry>::iterator entry_;
  };

  // With a limit of 0, nothing is ever interrupted.
  explicit IdleWatch(uint64_t limit_seconds);
  ~IdleWatch();

 private:
  void Patrol(std::chrono::duration<double> limit);

  std::mutex mutex_;
  std::condition_variable stop_;
  bool stopping_ = false;
  std::list<Entry> waits_;
  std::thread patrol_;
};

}  // namespace weft::rpc
