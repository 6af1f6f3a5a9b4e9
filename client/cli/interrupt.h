// Ending on Ctrl-C or a closed pipe as other tools do, but leaving nothing behind.
#pragma once

#include <filesystem>

#include "weft/options.h"

namespace weft::cli {

// From now on SIGINT, SIGTERM and SIGHUP cancel the calls that are given the result. If the
// program has not ended a moment later, it is ended. Call this before any thread starts.
client::Cancellation& CancelOnInterrupt();

// Notes that the reader of our output has gone.
void NoteClosedPipe();
// A signal came or the pipe closed, so a failure needs no message.
bool Interrupted();
// Ends the process by that signal if there was one, and otherwise with `code`.
[[noreturn]] void Exit(int code);

// Removes a file or folder when it goes out of scope, or when a signal ends the program.
class TemporaryPath {
 public:
  explicit TemporaryPath(std::filesystem::path path);
  TemporaryPath(const TemporaryPath&) = delete;
  TemporaryPath& operator=(const TemporaryPath&) = delete;
  ~TemporaryPath();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace weft::cli
