#include "storage/remote/http.h"

#include <absl/strings/ascii.h>
#include <curl/curl.h>
#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "storage/remote/sha256.h"

namespace weft::remote {
namespace {

constexpr long kConnectSeconds = 5;
constexpr long kSilentSeconds = 30;
constexpr uint64_t kErrorBodyBytes = uint64_t{64} << 10;

struct Receiver {
  std::string body;
  uint64_t max_bytes = 0;
};

size_t Receive(char* bytes, size_t /*one*/, size_t count, void* context) {
  Receiver& receiver = *static_cast<Receiver*>(context);
  if (receiver.body.size() + count > receiver.max_bytes) return 0;
  receiver.body.append(bytes, count);
  return count;
}

int AbortIfStopped(void* client, curl_off_t, curl_off_t, curl_off_t, curl_off_t) {
  return static_cast<HttpClient*>(client)->Stopped() ? 1 : 0;
}

using HeaderList = std::unique_ptr<curl_slist, void (*)(curl_slist*)>;

HeaderList HeadersOf(const HttpRequest& request, const Keys& keys) {
  curl_slist* list = nullptr;
  const auto add = [&list](const std::string& line) {
    list = curl_slist_append(list, line.c_str());
  };
  // libcurl 7 does not send this itself. With it, the store also checks what it receives.
  add("x-amz-content-sha256: " + Sha256Of(request.body));
  if (!keys.session_token.empty()) add("x-amz-security-token: " + keys.session_token);
  if (request.method == "PUT") add("Content-Type: application/octet-stream");
  if (request.only_if_absent) add("If-None-Match: *");
  return {list, curl_slist_free_all};
}

void SetConnection(CURL* curl, const std::string& ca_file, HttpClient& client) {
  curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
  curl_easy_setopt(curl, CURLOPT_PROXY, "");
  curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
  curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, kConnectSeconds);
  curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 1L);
  curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, kSilentSeconds);
  curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
  curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, AbortIfStopped);
  curl_easy_setopt(curl, CURLOPT_XFERINFODATA, &client);
  if (ca_file.empty()) return;
  curl_easy_setopt(curl, CURLOPT_CAINFO, ca_file.c_str());
  curl_easy_setopt(curl, CURLOPT_CAPATH, nullptr);
}

void SetRequest(CURL* curl, const HttpRequest& request, const Keys& keys) {
  curl_easy_setopt(curl, CURLOPT_URL, request.url.c_str());
  curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, request.method.c_str());
  curl_easy_setopt(curl, CURLOPT_AWS_SIGV4, fmt::format("aws:amz:{}:s3", keys.region).c_str());
  curl_easy_setopt(curl, CURLOPT_USERNAME, keys.id.c_str());
  curl_easy_setopt(curl, CURLOPT_PASSWORD, keys.secret.c_str());
  if (request.method != "PUT") return;
  curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(request.body.size()));
  curl_easy_setopt(curl, CURLOPT_POSTFIELDS, request.body.empty() ? "" : request.body.data());
}

}  // namespace

HttpClient::HttpClient(std::string ca_file) : ca_file_(std::move(ca_file)) {
  curl_global_init(CURL_GLOBAL_DEFAULT);
}

HttpClient::~HttpClient() {
  for (CURL* handle : idle_handles_) curl_easy_cleanup(handle);
  curl_global_cleanup();
}

Result<HttpResponse> HttpClient::Send(const HttpRequest& request, const Keys& keys) {
  if (Stopped()) return Status::Cancelled("the server is stopping");
  CURL* curl = TakeHandle();
  if (curl == nullptr) return Status::IoError("libcurl cannot start");
  const HeaderList headers = HeadersOf(request, keys);
  Receiver receiver{.max_bytes = std::max(request.max_response_bytes, kErrorBodyBytes)};
  SetConnection(curl, ca_file_, *this);
  SetRequest(curl, request, keys);
  curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers.get());
  curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, Receive);
  curl_easy_setopt(curl, CURLOPT_WRITEDATA, &receiver);
  const CURLcode outcome = curl_easy_perform(curl);
  long status = 0;
  curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
  ReturnHandle(curl);

  if (outcome == CURLE_OK) return HttpResponse{static_cast<int>(status), std::move(receiver.body)};
  if (outcome == CURLE_ABORTED_BY_CALLBACK) return Status::Cancelled("the server is stopping");
  if (outcome == CURLE_WRITE_ERROR) return Status::DataLoss("it is longer than it should be");
  return Status::IoError(curl_easy_strerror(outcome));
}

void* HttpClient::TakeHandle() {
  const std::lock_guard lock(mutex_);
  if (idle_handles_.empty()) return curl_easy_init();
  CURL* handle = idle_handles_.back();
  idle_handles_.pop_back();
  return handle;
}

void HttpClient::ReturnHandle(void* handle) {
  curl_easy_reset(handle);  // Keeps its connection.
  const std::lock_guard lock(mutex_);
  idle_handles_.push_back(handle);
}

std::string PercentEncode(std::string_view text, std::string_view kept) {
  constexpr std::string_view kUnreserved = "-._~";
  std::string encoded;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (absl::ascii_isalnum(byte) || kUnreserved.find(c) != std::string_view::npos ||
        kept.find(c) != std::string_view::npos) {
      encoded += c;
    } else {
      encoded += fmt::format("%{:02X}", byte);
    }
  }
  return encoded;
}

}  // namespace weft::remote
