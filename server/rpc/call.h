// One RPC as its handler sees it, without gRPC.
#pragma once

#include <absl/functional/function_ref.h>
#include <google/protobuf/message_lite.h>

#include <string>

#include "server/query/context.h"
#include "storage/catalog/catalog.h"
#include "storage/model/limits.h"
#include "storage/model/status.h"

namespace weft::rpc {

// One thread may read while another writes.
class Call {
 public:
  Call(Catalog& catalog, const Limits& limits) : catalog_(catalog), limits_(limits) {}
  virtual ~Call() = default;

  // Reads the client's next message. It is an error if there is none, or if it does not parse.
  virtual Status Read(google::protobuf::MessageLite& message) = 0;
  // Waits while the client is behind. Fails once it has gone.
  virtual Status Write(const google::protobuf::MessageLite& message) = 0;
  // The same for the last message. The handler must then succeed.
  virtual Status WriteLast(const google::protobuf::MessageLite& message) = 0;
  // The client has gone, or its deadline has passed.
  virtual bool Cancelled() const = 0;

  Catalog& catalog() const { return catalog_; }
  const Limits& limits() const { return limits_; }

  // The graph that the call is about, for the log.
  const std::string& graph_name() const { return graph_name_; }
  void set_graph_name(const std::string& name) { graph_name_ = name; }

  // Runs `work` on the current version of a graph, with that version in the context's summary.
  Status WithGraph(const std::string& name,
                   absl::FunctionRef<Status(const GraphVersion&, QueryContext&)> work);

 private:
  Catalog& catalog_;
  const Limits& limits_;
  std::string graph_name_;
};

}  // namespace weft::rpc
