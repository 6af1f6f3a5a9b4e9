#include <type_traits>

#include "server/query/constraint/queries.h"
#include "server/query/graph/queries.h"
#include "server/query/layout/queries.h"
#include "server/query/path/queries.h"
#include "server/rpc/methods.h"
#include "server/rpc/row_stream.h"

namespace weft::rpc {
namespace {

template <typename Response, typename Request, typename Row>
Status RunQuery(Call& call, Status (*query)(QueryContext&, const Request&, Visitor<const Row&>)) {
  Request request;
  WEFT_TRY(call.Read(request));
  return call.WithGraph(request.graph(), [&](const GraphVersion& current, QueryContext& context) {
    RowStream<Response> stream(call);
    const Status outcome = query(context, request, [&](const Row& row) {
      if constexpr (std::is_same_v<Row, v1::StatsRow>) {
        Row completed = row;
        completed.set_stored_bytes(current.stored_bytes);  // Only the catalog knows this.
        return stream.Add(completed);
      } else {
        return stream.Add(row);
      }
    });
    return stream.Finish(outcome, context.summary());
  });
}

template <typename Response, auto kQuery>
Status HandleQuery(Call& call) {
  return RunQuery<Response>(call, kQuery);
}

}  // namespace

std::vector<Method> QueryMethods() {
  return {
      {"Get", HandleQuery<v1::GetResponse, QueryGet>},
      {"Stats", HandleQuery<v1::StatsResponse, QueryStats>},
      {"Neighbors", HandleQuery<v1::NeighborsResponse, QueryNeighbors>},
      {"Components", HandleQuery<v1::ComponentsResponse, QueryComponents>},
      {"Bubbles", HandleQuery<v1::BubblesResponse, QueryBubbles>},
      {"Route", HandleQuery<v1::RouteResponse, QueryRoute>},
      {"Paths", HandleQuery<v1::PathsResponse, QueryPaths>},
      {"Sequence", HandleQuery<v1::SequenceResponse, QuerySequence>},
      {"Locate", HandleQuery<v1::LocateResponse, QueryLocate>},
      {"Lift", HandleQuery<v1::LiftResponse, QueryLift>},
      {"Depth", HandleQuery<v1::DepthResponse, QueryDepth>},
      {"Haplotypes", HandleQuery<v1::HaplotypesResponse, QueryHaplotypes>},
      {"Match", HandleQuery<v1::MatchResponse, QueryMatch>},
      {"Layout", HandleQuery<v1::LayoutResponse, QueryLayout>},
      {"Constraints", HandleQuery<v1::ConstraintsResponse, QueryConstraints>},
      {"Check", HandleQuery<v1::CheckResponse, QueryCheck>},
  };
}

}  // namespace weft::rpc
