// The objects under one prefix of an S3 bucket.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/status.h"
#include "storage/remote/http.h"
#include "storage/remote/options.h"

namespace weft::remote {

struct ListedObject {
  std::string key;
  std::string etag;
  std::chrono::system_clock::time_point modified;
};

struct Traffic {
  std::atomic<uint64_t> requests = 0;
  std::atomic<uint64_t> retries = 0;
  std::atomic<uint64_t> bytes_sent = 0;
  std::atomic<uint64_t> bytes_received = 0;
};

// Keys are relative to the prefix. A request that gets no answer, or a busy one, is repeated with
// growing pauses; so a write may happen twice, and one that fails may have happened. Thread-safe.
class Bucket {
 public:
  // Checks the options and that there are keys. Sends nothing.
  static Result<std::unique_ptr<Bucket>> Open(const S3Options& options, uint64_t page_keys);

  // Gives nothing if there is no such object.
  Result<std::optional<std::string>> Get(std::string_view key, uint64_t max_bytes);
  Status Put(std::string_view key, std::string_view bytes);
  // False if the key is taken, which may be by an earlier attempt of this same call.
  Result<bool> PutIfAbsent(std::string_view key, std::string_view bytes);
  // Succeeds if there is no such object.
  Status Delete(std::string_view key);
  // All pages, in the order of their keys.
  Result<std::vector<ListedObject>> List(std::string_view prefix);

  // An error from when a request has run out of retries until one is answered. Meanwhile, each
  // request is tried only once.
  Status outage() const;
  const Traffic& traffic() const { return traffic_; }
  void StopAfter(std::chrono::seconds delay) { http_.StopAfter(delay); }

 private:
  Bucket(S3Options options, std::string url, std::string prefix, uint64_t page_keys);

  std::string UrlOf(std::string_view key) const;
  Result<HttpResponse> Send(const HttpRequest& request);
  Result<HttpResponse> SendOnce(const HttpRequest& request, const Keys& keys);
  void SetOutage(Status outage);
  Status Refusal(std::string_view action, std::string_view key, const HttpResponse& response) const;

  const S3Options options_;
  const std::string url_;     // Of the bucket.
  const std::string prefix_;  // Empty, or ends in a slash.
  const uint64_t page_keys_;
  HttpClient http_;
  Traffic traffic_;
  mutable std::mutex mutex_;
  Status outage_;
};

}  // namespace weft::remote
