#include "client/cli/progress.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

namespace weft::cli {

Progress::Progress(std::string activity, uint64_t total_bytes, bool wanted)
    : activity_(std::move(activity)),
      total_bytes_(total_bytes),
      enabled_(wanted && isatty(STDERR_FILENO) != 0) {}

void Progress::Add(uint64_t bytes) {
  constexpr std::chrono::milliseconds kRedrawInterval(100);
  constexpr int kBarWidth = 30;
  done_bytes_ += bytes;
  if (!enabled_ || Clock::now() - drawn_ < kRedrawInterval) return;
  drawn_ = Clock::now();
  std::string line = activity_;
  if (total_bytes_ > 0) {
    const double share = std::min(1.0, static_cast<double>(done_bytes_) / total_bytes_);
    const std::string bar(static_cast<size_t>(share * kBarWidth), '=');
    line += fmt::format(" [{:<{}}] {:3.0f}%", bar, kBarWidth, 100 * share);
  }
  const double megabytes = static_cast<double>(done_bytes_) / 1e6;
  const std::chrono::duration<double> elapsed = drawn_ - started_;
  Show(fmt::format("{} {:.1f} MB, {:.0f} MB/s", line, megabytes, megabytes / elapsed.count()));
}

void Progress::Show(const std::string& text) {
  if (!enabled_) return;
  std::fprintf(stderr, "\r%s\x1b[K", text.c_str());
  visible_ = true;
}

void Progress::Erase() {
  if (std::exchange(visible_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace weft::cli
