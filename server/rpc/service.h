// Puts the table of methods on gRPC.
#pragma once

#include <grpcpp/impl/service_type.h>
#include <grpcpp/server_context.h>

#include <atomic>
#include <cstdint>
#include <deque>
#include <string>
#include <vector>

#include "server/rpc/idle_watch.h"
#include "server/rpc/methods.h"
#include "server/rpc/service_options.h"

namespace weft::rpc {

// Every RPC goes through one function, which checks the token, applies the limits, maps errors
// and reports the call. So a new RPC cannot miss any of these.
class Service final : public grpc::Service {
 public:
  // `catalog` must outlive the service.
  Service(Catalog& catalog, ServiceOptions options);

 private:
  class GrpcCall;

  void Register(const Method& method);
  grpc::Status Serve(const Method& method, GrpcCall& call);
  grpc::Status Authorize(const Method& method, const grpc::ServerContext& context,
                         std::string& user) const;
  grpc::Status Run(const Method& method, GrpcCall& call);

  Catalog& catalog_;
  const ServiceOptions options_;
  const std::vector<Method> methods_ = AllMethods();
  std::deque<std::string> paths_;  // gRPC keeps pointers to these.
  IdleWatch idle_watch_;
  std::atomic<uint64_t> imports_ = 0;
  std::atomic<uint64_t> queries_ = 0;
};

}  // namespace weft::rpc
