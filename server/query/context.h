// What every query and export is given.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "storage/model/limits.h"
#include "storage/model/status.h"
#include "storage/read/graph.h"
#include "weft/v1/common.pb.h"

namespace weft {

// One call's graph, limits and summary. Not thread-safe.
class QueryContext {
 public:
  // `graph` and `limits` must outlive the context. `cancelled` may be empty.
  QueryContext(const Graph& graph, const Limits& limits, std::function<bool()> cancelled = {})
      : graph_(graph), limits_(limits), cancelled_(std::move(cancelled)) {}

  const Graph& graph() const { return graph_; }
  const Limits& limits() const { return limits_; }
  v1::Summary& summary() { return summary_; }

  // Fails once the caller has gone. Call it in every loop that can run long without output: it
  // asks only now and then, so it is cheap.
  Status Poll();

  // Adds to the summary's warnings. The first message of each kind is kept, and the rest counted.
  void Warn(std::string_view kind, std::string_view message);

 private:
  const Graph& graph_;
  const Limits& limits_;
  std::function<bool()> cancelled_;
  uint32_t polls_ = 0;
  v1::Summary summary_;
};

}  // namespace weft
