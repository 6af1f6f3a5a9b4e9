// One try of one call on one server.
#pragma once

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>

#include <cstdint>
#include <functional>
#include <list>
#include <string>
#include <vector>

#include "client/src/connection.h"

namespace weft::client {

// Checksums of the messages that have been handed to the caller. Equal requests to equal graphs
// give equal messages, so a later try can skip these, and knows if the answer has changed.
using Delivered = std::vector<uint32_t>;

// An error if the caller has cancelled, or the deadline has passed.
Status CheckCaller(const CallOptions& options);

class Attempt {
 public:
  Attempt(grpc::Channel& channel, std::string path, const std::string& token,
          const CallOptions& options);
  Attempt(const Attempt&) = delete;
  Attempt& operator=(const Attempt&) = delete;
  ~Attempt();

  // Call one of these, once. They are as in Connection.
  Status Fetch(const Connection::Message& request, Connection::Message& response,
               const std::function<Connection::Flow()>& on_message, Delivered& delivered);
  Status Submit(const std::function<Status(const Connection::Sender&)>& produce,
                Connection::Message& response);

 private:
  Status Explain(const grpc::Status& status) const;

  grpc::Channel& channel_;
  std::string path_;
  const CallOptions& options_;
  grpc::ClientContext context_;
  std::list<std::function<void()>>::iterator listener_;
};

}  // namespace weft::client
