#pragma once

#include <chrono>
#include <cstdint>
#include <string>

namespace weft::cli {

// A line on standard error, if that is a terminal. It is erased at the end.
class Progress {
 public:
  // `total_bytes` is 0 if unknown. With `wanted` false, nothing is shown.
  Progress(std::string activity, uint64_t total_bytes, bool wanted);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { Erase(); }

  void Add(uint64_t bytes);
  // Shows `text` in place of the bar.
  void Show(const std::string& text);
  // Call this before printing anything else.
  void Erase();

 private:
  using Clock = std::chrono::steady_clock;

  std::string activity_;
  uint64_t total_bytes_;
  bool enabled_;
  bool visible_ = false;
  uint64_t done_bytes_ = 0;
  Clock::time_point started_ = Clock::now();
  Clock::time_point drawn_;
};

}  // namespace weft::cli
