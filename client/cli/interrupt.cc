#include "client/cli/interrupt.h"

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <set>
#include <thread>
#include <utility>

namespace weft::cli {
namespace {

std::atomic<int> ending_signal = 0;
std::mutex temporaries_mutex;
std::set<const TemporaryPath*> temporaries;

void RemoveQuietly(const std::filesystem::path& path) {
  std::error_code ignored;
  std::filesystem::remove_all(path, ignored);
}

// The program may be stuck on a pipe, so it gets only a moment to end by itself.
void AwaitSignal(sigset_t signals, client::Cancellation* cancellation) {
  int received = 0;
  sigwait(&signals, &received);
  ending_signal = received;
  cancellation->Cancel();
  std::this_thread::sleep_for(std::chrono::seconds(1));
  Exit(EXIT_FAILURE);
}

}  // namespace

client::Cancellation& CancelOnInterrupt() {
  static client::Cancellation cancellation;
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction inherited{};
    sigaction(signal, nullptr, &inherited);
    if (inherited.sa_handler != SIG_IGN) sigaddset(&signals, signal);  // As under nohup.
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread(AwaitSignal, signals, &cancellation).detach();
  return cancellation;
}

void NoteClosedPipe() { ending_signal = SIGPIPE; }

bool Interrupted() { return ending_signal != 0; }

void Exit(int code) {
  temporaries_mutex.lock();  // For good, so that no more are made.
  for (const TemporaryPath* temporary : temporaries) RemoveQuietly(temporary->path());
  if (const int signal = ending_signal; signal != 0) {
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, signal);
    std::signal(signal, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
    std::raise(signal);
  }
  std::fflush(stdout);
  std::_Exit(code);  // The libraries' destructors would take longer than most commands.
}

TemporaryPath::TemporaryPath(std::filesystem::path path) : path_(std::move(path)) {
  const std::lock_guard lock(temporaries_mutex);
  temporaries.insert(this);
}

TemporaryPath::~TemporaryPath() {
  RemoveQuietly(path_);
  const std::lock_guard lock(temporaries_mutex);
  temporaries.erase(this);
}

}  // namespace weft::cli
