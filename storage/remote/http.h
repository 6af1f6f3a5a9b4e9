// Signed HTTP requests, through libcurl.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/status.h"
#include "storage/remote/keys.h"

namespace weft::remote {

struct HttpRequest {
  std::string method;
  // libcurl signs this as it stands, so it must be percent-encoded, with its query sorted.
  std::string url;
  std::string_view body;
  bool only_if_absent = false;
  uint64_t max_response_bytes = 0;  // Room for an error's text is always allowed.
};

struct HttpResponse {
  int status = 0;
  std::string body;
};

// Keeps connections open between requests. It follows no redirect and uses no proxy, so requests go
// only where their URL says. Thread-safe.
class HttpClient {
 public:
  explicit HttpClient(std::string ca_file);
  HttpClient(const HttpClient&) = delete;
  HttpClient& operator=(const HttpClient&) = delete;
  ~HttpClient();

  // One attempt. Fails with IoError if no whole answer came, and DataLoss if it was too long.
  Result<HttpResponse> Send(const HttpRequest& request, const Keys& keys);

  // After `delay`, all requests fail with Cancelled, those under way included.
  void StopAfter(std::chrono::seconds delay) { stop_time_ = Clock::now() + delay; }
  bool Stopped() const { return Clock::now() >= stop_time_.load(); }

 private:
  using Clock = std::chrono::steady_clock;

  void* TakeHandle();
  void ReturnHandle(void* handle);

  const std::string ca_file_;
  std::atomic<Clock::time_point> stop_time_ = Clock::time_point::max();
  std::mutex mutex_;
  std::vector<void*> idle_handles_;
};

// Percent-encodes all but the unreserved characters and those in `kept`.
std::string PercentEncode(std::string_view text, std::string_view kept = "");

}  // namespace weft::remote
