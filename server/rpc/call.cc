#include "server/rpc/call.h"

#include <fmt/core.h>

namespace weft::rpc {

Status Call::WithGraph(const std::string& name,
                       absl::FunctionRef<Status(const GraphVersion&, QueryContext&)> work) {
  set_graph_name(name);
  WEFT_ASSIGN(const GraphVersion current, catalog_.Open(name));
  QueryContext context(*current.graph, limits_, [this] { return Cancelled(); });
  context.summary().set_graph_version(current.version);
  const Status status = work(current, context);
  if (status.code() != Code::kDataLoss) return status;
  return status.WithContext(fmt::format("graph \"{}\"", name));
}

}  // namespace weft::rpc
