// The two shapes of call that every RPC is made with, and the choice of a server for them.
#pragma once

#include <google/protobuf/message_lite.h>

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "weft/options.h"
#include "weft/status.h"

namespace grpc {
class Channel;
}

namespace weft::client {

// Thread-safe.
class Connection {
 public:
  using Message = google::protobuf::MessageLite;
  // What a message of an answer turned out to be.
  enum class Flow : uint8_t { kMore, kLast, kStop };
  // False once the server has stopped listening.
  using Sender = std::function<bool(const Message&)>;

  // The options must be valid.
  explicit Connection(ConnectOptions options);
  explicit Connection(std::shared_ptr<grpc::Channel> channel);

  // A call that changes nothing, and so can be tried again. Parses each message of the answer
  // into `response` and calls `on_message`, exactly once however many tries it takes.
  Status Fetch(const char* method, const Message& request, Message& response,
               const std::function<Flow()>& on_message, const CallOptions& options) const;

  // A call that is made only once: `produce` sends its messages, and one comes back. An error of
  // `produce` cancels the call.
  Status Submit(const char* method, const std::function<Status(const Sender&)>& produce,
                Message& response, const CallOptions& options) const;

 private:
  struct Server {
    std::string address;  // Empty for a channel of the caller's making.
    std::shared_ptr<grpc::Channel> channel;
  };

  // Tries the servers in turn, from `first` on, for as long as they are unavailable. `attempt`
  // sets its flag if it got further than those before it, which renews the time allowed.
  Status Retry(size_t first, const CallOptions& options,
               const std::function<Status(const Server&, bool& progressed)>& attempt) const;

  ConnectOptions options_;
  std::vector<Server> servers_;
  mutable std::atomic<size_t> turn_ = 0;
};

}  // namespace weft::client
