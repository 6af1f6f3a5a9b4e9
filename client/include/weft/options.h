// Settings of a connection and of one call.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <list>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace weft::client {

// Certificates and keys are PEM text, not file names.
struct TlsOptions {
  std::string authorities;  // Empty for the system's.
  // For a server that asks for a client certificate.
  std::string certificate;
  std::string key;
  // The name in the server's certificate, if it is not the host in the address.
  std::string server_name;
};

struct ConnectOptions {
  // Servers of the same graphs, each "HOST:PORT" or "unix:PATH". A host may have many addresses.
  // Reads are spread over all of them; writes go to the first entry that answers.
  std::vector<std::string> addresses;
  std::optional<TlsOptions> tls;
  std::string token;
  // Send the token without TLS even to another machine.
  bool insecure = false;
  // How long a call keeps trying while no server answers. Each address gets at least one try.
  std::chrono::milliseconds retry_for = std::chrono::seconds(5);
};

// Stops calls from another thread, and the server's work on them. Thread-safe, but not for signal
// handlers. It must outlive the calls that are given it.
class Cancellation {
 public:
  // Calls in progress, and later ones, fail with kCancelled.
  void Cancel();
  bool cancelled() const { return cancelled_; }

 private:
  friend class Attempt;

  std::mutex mutex_;
  std::atomic<bool> cancelled_ = false;
  std::list<std::function<void()>> listeners_;
};

struct CallOptions {
  // For the whole call, retries included. Past it, the call fails with kDeadlineExceeded.
  std::optional<std::chrono::system_clock::time_point> deadline;
  Cancellation* cancellation = nullptr;
};

}  // namespace weft::client
