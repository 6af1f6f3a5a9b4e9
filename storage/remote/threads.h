// Turn-taking and background work.
#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <thread>

#include "storage/model/status.h"

namespace weft::remote {

// A lock for each name. Thread-safe.
class Turns {
 public:
  using Turn = std::shared_ptr<void>;  // Ends when it is destroyed.

  // Fails with Cancelled once `cancelled`, which may be empty, says so.
  Result<Turn> Wait(std::string_view name, const std::function<bool()>& cancelled = {});

 private:
  std::mutex mutex_;
  std::condition_variable ended_;
  std::set<std::string, std::less<>> taken_;
};

// Does `work` after each `pause`, until the thread is destroyed.
std::jthread Repeat(std::chrono::seconds pause, std::function<void()> work);

}  // namespace weft::remote
