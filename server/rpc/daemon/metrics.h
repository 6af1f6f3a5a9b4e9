// The Prometheus metrics that docs/metrics.md lists.
#pragma once

#include <memory>
#include <string>

#include "server/rpc/service_options.h"
#include "storage/model/status.h"
#include "storage/read/store.h"
#include "storage/remote/remote_catalog.h"

namespace weft::rpc {

// What is read at each scrape. Both must outlive the Metrics.
struct MetricSources {
  const ReadCache* cache = nullptr;
  const RemoteCatalog* remote = nullptr;  // Null for a local store.
};

// Answers GET /metrics for as long as it lives. Thread-safe.
class Metrics {
 public:
  // `address` is HOST:PORT, where port 0 picks one.
  static Result<std::unique_ptr<Metrics>> Start(const std::string& address, MetricSources sources);
  virtual ~Metrics() = default;

  virtual const std::string& address() const = 0;
  virtual void Count(const CallRecord& call) = 0;
};

}  // namespace weft::rpc
