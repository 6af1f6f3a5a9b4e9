// The graph queries. graph_queries.proto says what each means.
#pragma once

#include "server/query/context.h"
#include "storage/model/visitor.h"
#include "weft/v1/graph_queries.pb.h"

namespace weft {

Status QueryGet(QueryContext& context, const v1::GetRequest& request,
                Visitor<const v1::GetRow&> emit);
Status QueryStats(QueryContext& context, const v1::StatsRequest& request,
                  Visitor<const v1::StatsRow&> emit);
Status QueryNeighbors(QueryContext& context, const v1::NeighborsRequest& request,
                      Visitor<const v1::NeighborsRow&> emit);
Status QueryComponents(QueryContext& context, const v1::ComponentsRequest& request,
                       Visitor<const v1::ComponentsRow&> emit);
Status QueryBubbles(QueryContext& context, const v1::BubblesRequest& request,
                    Visitor<const v1::BubblesRow&> emit);
Status QueryRoute(QueryContext& context, const v1::RouteRequest& request,
                  Visitor<const v1::RouteRow&> emit);

}  // namespace weft
