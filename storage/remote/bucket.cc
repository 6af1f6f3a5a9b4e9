#include "storage/remote/bucket.h"

#include <absl/time/time.h>
#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>
#include <random>
#include <thread>
#include <utility>

#include "storage/model/text.h"

namespace weft::remote {
namespace {

constexpr size_t kShownKeyBytes = 300;

bool Succeeded(const HttpResponse& response) { return response.status / 100 == 2; }

// Such as "NoSuchKey". The rest of an error is never shown, since it may repeat a key.
std::string ErrorCodeOf(const HttpResponse& response) {
  pugi::xml_document document;
  document.load_buffer(response.body.data(), response.body.size());
  return Excerpt(document.child("Error").child_value("Code"));
}

bool IsWorthRepeating(const HttpResponse& response) {
  switch (response.status) {
    case 400:
      return ErrorCodeOf(response) == "RequestTimeout";
    case 408:
    case 409:  // Two conditional writes met.
    case 429:
    case 500:
    case 502:
    case 503:
    case 504:
      return true;
    default:
      return false;
  }
}

std::string_view AdviceOn(const HttpResponse& response) {
  if (response.status / 100 == 3) return "; redirects are not followed, so check --s3-endpoint";
  if (response.status == 403) return "; check the keys, their rights, the region and the clock";
  if (response.status == 404) return "; check that the bucket exists";
  return "";
}

// Random, so that servers which failed together do not come back together.
std::chrono::milliseconds Jittered(std::chrono::milliseconds pause) {
  return pause / 2 + std::chrono::milliseconds(std::random_device()() % (pause.count() / 2 + 1));
}

// Appends the page's objects, less `prefix`. Gives the token of the next page, or "" after the
// last.
Result<std::string> ParsePage(std::string_view xml, std::string_view prefix,
                              std::vector<ListedObject>& objects) {
  const Status malformed = Status::IoError("the object store sent a malformed listing");
  pugi::xml_document document;
  if (!document.load_buffer(xml.data(), xml.size())) return malformed;
  const pugi::xml_node page = document.child("ListBucketResult");
  if (!page) return malformed;
  for (const pugi::xml_node& object : page.children("Contents")) {
    const std::string_view key = object.child_value("Key");
    absl::Time modified;
    if (!key.starts_with(prefix) ||
        !absl::ParseTime(absl::RFC3339_full, object.child_value("LastModified"), &modified,
                         nullptr))
      return malformed;
    objects.push_back({std::string(key.substr(prefix.size())), object.child_value("ETag"),
                       absl::ToChronoTime(modified)});
  }
  if (std::string_view(page.child_value("IsTruncated")) != "true") return std::string();
  std::string token = page.child_value("NextContinuationToken");
  if (token.empty()) return malformed;
  return token;
}

std::string_view WithoutFinalSlashes(std::string_view text) {
  return text.substr(0, text.find_last_not_of('/') + 1);
}

Status CheckEndpoint(std::string_view endpoint) {
  const bool web = endpoint.starts_with("http://") || endpoint.starts_with("https://");
  if (web && endpoint.find_first_of("/@?# ", endpoint.find("//") + 2) == std::string_view::npos)
    return {};
  // Not quoted: it may hold a password.
  return Status::InvalidInput("--s3-endpoint must be http://HOST[:PORT] or https://HOST[:PORT]");
}

// The bucket and the folders of its prefix.
Result<std::vector<std::string_view>> SplitStoreUrl(std::string_view url) {
  constexpr std::string_view kScheme = "s3://";
  std::vector<std::string_view> parts;
  if (url.starts_with(kScheme)) Split(WithoutFinalSlashes(url.substr(kScheme.size())), '/', parts);
  const auto unusable = [](std::string_view part) {
    return part.empty() || part == "." || part == "..";
  };
  if (parts.empty() || std::ranges::any_of(parts, unusable) || PercentEncode(parts[0]) != parts[0])
    return Status::InvalidInput("--store must be s3://BUCKET or s3://BUCKET/PREFIX");
  return parts;
}

}  // namespace

Result<std::unique_ptr<Bucket>> Bucket::Open(const S3Options& options, uint64_t page_keys) {
  const std::string_view endpoint = WithoutFinalSlashes(options.endpoint);
  WEFT_TRY(CheckEndpoint(endpoint));
  WEFT_ASSIGN(const std::vector<std::string_view> parts, SplitStoreUrl(options.url));
  WEFT_TRY(ReadKeys(options.keys_file).status());
  std::string prefix;
  for (size_t i = 1; i < parts.size(); ++i) prefix.append(parts[i]).append("/");
  return std::unique_ptr<Bucket>(
      new Bucket(options, fmt::format("{}/{}", endpoint, parts[0]), std::move(prefix), page_keys));
}

Bucket::Bucket(S3Options options, std::string url, std::string prefix, uint64_t page_keys)
    : options_(std::move(options)),
      url_(std::move(url)),
      prefix_(std::move(prefix)),
      page_keys_(page_keys),
      http_(options_.ca_file) {}

Result<std::optional<std::string>> Bucket::Get(std::string_view key, uint64_t max_bytes) {
  WEFT_ASSIGN(HttpResponse response,
              Send({.method = "GET", .url = UrlOf(key), .max_response_bytes = max_bytes}));
  if (Succeeded(response)) return std::move(response.body);
  if (response.status == 404 && ErrorCodeOf(response) == "NoSuchKey") return std::nullopt;
  return Refusal("read", key, response);
}

Status Bucket::Put(std::string_view key, std::string_view bytes) {
  WEFT_ASSIGN(const HttpResponse response,
              Send({.method = "PUT", .url = UrlOf(key), .body = bytes}));
  return Succeeded(response) ? Status() : Refusal("write", key, response);
}

Result<bool> Bucket::PutIfAbsent(std::string_view key, std::string_view bytes) {
  WEFT_ASSIGN(const HttpResponse response,
              Send({.method = "PUT", .url = UrlOf(key), .body = bytes, .only_if_absent = true}));
  if (Succeeded(response) || response.status == 412) return Succeeded(response);
  return Refusal("write, with If-None-Match,", key, response);
}

Status Bucket::Delete(std::string_view key) {
  WEFT_ASSIGN(const HttpResponse response, Send({.method = "DELETE", .url = UrlOf(key)}));
  return Succeeded(response) || response.status == 404 ? Status()
                                                       : Refusal("delete", key, response);
}

Result<std::vector<ListedObject>> Bucket::List(std::string_view prefix) {
  constexpr uint64_t kMaxPageBytes = uint64_t{16} << 20;
  const std::string query = fmt::format("list-type=2&max-keys={}&prefix={}", page_keys_,
                                        PercentEncode(prefix_ + std::string(prefix)));
  std::vector<ListedObject> objects;
  std::string token;
  do {
    const std::string resume =
        token.empty() ? "" : fmt::format("continuation-token={}&", PercentEncode(token));
    WEFT_ASSIGN(const HttpResponse response,
                Send({.method = "GET",
                      .url = fmt::format("{}?{}{}", url_, resume, query),
                      .max_response_bytes = kMaxPageBytes}));
    if (!Succeeded(response)) return Refusal("list", prefix, response);
    WEFT_ASSIGN(std::string next, ParsePage(response.body, prefix_, objects));
    if (!next.empty() && next == token)
      return Status::IoError("the object store sent the same page of a listing twice");
    token = std::move(next);
  } while (!token.empty());
  std::ranges::sort(objects, {}, &ListedObject::key);
  return objects;
}

Status Bucket::outage() const {
  const std::lock_guard lock(mutex_);
  return outage_;
}

void Bucket::SetOutage(Status outage) {
  const std::lock_guard lock(mutex_);
  outage_ = std::move(outage);
}

std::string Bucket::UrlOf(std::string_view key) const {
  return fmt::format("{}/{}", url_, PercentEncode(prefix_ + std::string(key), "/"));
}

Result<HttpResponse> Bucket::Send(const HttpRequest& request) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kLongestPause(2000);
  // Read each time, so that keys in a file can be rotated.
  WEFT_ASSIGN(const Keys keys, ReadKeys(options_.keys_file));
  const std::chrono::seconds patience(outage().ok() ? options_.retry_seconds : 0);
  std::optional<Clock::time_point> give_up;
  for (std::chrono::milliseconds pause(50);; pause = std::min(2 * pause, kLongestPause)) {
    Result<HttpResponse> response = SendOnce(request, keys);
    if (response.ok()) SetOutage({});
    if (response.status().code() != Code::kIoError) return response;
    if (!give_up) give_up = Clock::now() + patience;
    if (Clock::now() >= *give_up) {
      const Status failure = response.status().WithContext(
          fmt::format("the object store at {} is unavailable", options_.endpoint));
      SetOutage(failure);
      return failure;
    }
    std::this_thread::sleep_for(Jittered(pause));
    ++traffic_.retries;
  }
}

// Fails with IoError if another attempt may fare better.
Result<HttpResponse> Bucket::SendOnce(const HttpRequest& request, const Keys& keys) {
  ++traffic_.requests;
  WEFT_ASSIGN(HttpResponse response, http_.Send(request, keys));
  traffic_.bytes_sent += request.body.size();
  traffic_.bytes_received += response.body.size();
  if (!IsWorthRepeating(response)) return response;
  return Status::IoError(fmt::format("HTTP {} {}", response.status, ErrorCodeOf(response)));
}

Status Bucket::Refusal(std::string_view action, std::string_view key,
                       const HttpResponse& response) const {
  return Status::IoError(fmt::format("the object store refused to {} {}/{}: HTTP {} {}{}", action,
                                     WithoutFinalSlashes(options_.url),
                                     Excerpt(key, kShownKeyBytes), response.status,
                                     ErrorCodeOf(response), AdviceOn(response)));
}

}  // namespace weft::remote
