#include "client/src/download.h"
#include "weft/client.h"
#include "weft/v1/constraint_queries.pb.h"
#include "weft/v1/graph_queries.pb.h"
#include "weft/v1/layout_queries.pb.h"
#include "weft/v1/path_queries.pb.h"

namespace weft::client {

Answer Client::Get(const v1::GetRequest& request, const OnRow<v1::GetRow>& on_row,
                   const CallOptions& options) const {
  return ReadRows<v1::GetResponse>(*connection_, "Get", request, on_row, options);
}

Answer Client::Stats(const v1::StatsRequest& request, const OnRow<v1::StatsRow>& on_row,
                     const CallOptions& options) const {
  return ReadRows<v1::StatsResponse>(*connection_, "Stats", request, on_row, options);
}

Answer Client::Neighbors(const v1::NeighborsRequest& request, const OnRow<v1::NeighborsRow>& on_row,
                         const CallOptions& options) const {
  return ReadRows<v1::NeighborsResponse>(*connection_, "Neighbors", request, on_row, options);
}

Answer Client::Components(const v1::ComponentsRequest& request,
                          const OnRow<v1::ComponentsRow>& on_row,
                          const CallOptions& options) const {
  return ReadRows<v1::ComponentsResponse>(*connection_, "Components", request, on_row, options);
}

Answer Client::Bubbles(const v1::BubblesRequest& request, const OnRow<v1::BubblesRow>& on_row,
                       const CallOptions& options) const {
  return ReadRows<v1::BubblesResponse>(*connection_, "Bubbles", request, on_row, options);
}

Answer Client::Route(const v1::RouteRequest& request, const OnRow<v1::RouteRow>& on_row,
                     const CallOptions& options) const {
  return ReadRows<v1::RouteResponse>(*connection_, "Route", request, on_row, options);
}

Answer Client::Paths(const v1::PathsRequest& request, const OnRow<v1::PathsRow>& on_row,
                     const CallOptions& options) const {
  return ReadRows<v1::PathsResponse>(*connection_, "Paths", request, on_row, options);
}

Answer Client::Sequence(const v1::SequenceRequest& request, const OnRow<v1::SequenceRow>& on_row,
                        const CallOptions& options) const {
  return ReadRows<v1::SequenceResponse>(*connection_, "Sequence", request, on_row, options);
}

Answer Client::Locate(const v1::LocateRequest& request, const OnRow<v1::LocateRow>& on_row,
                      const CallOptions& options) const {
  return ReadRows<v1::LocateResponse>(*connection_, "Locate", request, on_row, options);
}

Answer Client::Lift(const v1::LiftRequest& request, const OnRow<v1::LiftRow>& on_row,
                    const CallOptions& options) const {
  return ReadRows<v1::LiftResponse>(*connection_, "Lift", request, on_row, options);
}

Answer Client::Depth(const v1::DepthRequest& request, const OnRow<v1::DepthRow>& on_row,
                     const CallOptions& options) const {
  return ReadRows<v1::DepthResponse>(*connection_, "Depth", request, on_row, options);
}

Answer Client::Haplotypes(const v1::HaplotypesRequest& request,
                          const OnRow<v1::HaplotypesRow>& on_row,
                          const CallOptions& options) const {
  return ReadRows<v1::HaplotypesResponse>(*connection_, "Haplotypes", request, on_row, options);
}

Answer Client::Match(const v1::MatchRequest& request, const OnRow<v1::MatchRow>& on_row,
                     const CallOptions& options) const {
  return ReadRows<v1::MatchResponse>(*connection_, "Match", request, on_row, options);
}

Answer Client::Layout(const v1::LayoutRequest& request, const OnRow<v1::LayoutRow>& on_row,
                      const CallOptions& options) const {
  return ReadRows<v1::LayoutResponse>(*connection_, "Layout", request, on_row, options);
}

Answer Client::Constraints(const v1::ConstraintsRequest& request,
                           const OnRow<v1::ConstraintsRow>& on_row,
                           const CallOptions& options) const {
  return ReadRows<v1::ConstraintsResponse>(*connection_, "Constraints", request, on_row, options);
}

Answer Client::Check(const v1::CheckRequest& request, const OnRow<v1::CheckRow>& on_row,
                     const CallOptions& options) const {
  return ReadRows<v1::CheckResponse>(*connection_, "Check", request, on_row, options);
}

}  // namespace weft::client
