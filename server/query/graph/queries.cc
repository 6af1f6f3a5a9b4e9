#include "server/query/graph/queries.h"

namespace weft {

Status QueryGet(QueryContext&, const v1::GetRequest&, Visitor<const v1::GetRow&>) {
  return Status::Unsupported("not built yet");
}
Status QueryStats(QueryContext&, const v1::StatsRequest&, Visitor<const v1::StatsRow&>) {
  return Status::Unsupported("not built yet");
}
Status QueryNeighbors(QueryContext&, const v1::NeighborsRequest&,
                      Visitor<const v1::NeighborsRow&>) {
  return Status::Unsupported("not built yet");
}
Status QueryComponents(QueryContext&, const v1::ComponentsRequest&,
                       Visitor<const v1::ComponentsRow&>) {
  return Status::Unsupported("not built yet");
}
Status QueryBubbles(QueryContext&, const v1::BubblesRequest&, Visitor<const v1::BubblesRow&>) {
  return Status::Unsupported("not built yet");
}
Status QueryRoute(QueryContext&, const v1::RouteRequest&, Visitor<const v1::RouteRow&>) {
  return Status::Unsupported("not built yet");
}

}  // namespace weft
