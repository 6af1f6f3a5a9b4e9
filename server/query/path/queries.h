// The path queries. path_queries.proto says what each means.
#pragma once

#include "server/query/context.h"
#include "storage/model/visitor.h"
#include "weft/v1/path_queries.pb.h"

namespace weft {

Status QueryPaths(QueryContext& context, const v1::PathsRequest& request,
                  Visitor<const v1::PathsRow&> emit);
Status QuerySequence(QueryContext& context, const v1::SequenceRequest& request,
                     Visitor<const v1::SequenceRow&> emit);
Status QueryLocate(QueryContext& context, const v1::LocateRequest& request,
                   Visitor<const v1::LocateRow&> emit);
Status QueryLift(QueryContext& context, const v1::LiftRequest& request,
                 Visitor<const v1::LiftRow&> emit);
Status QueryDepth(QueryContext& context, const v1::DepthRequest& request,
                  Visitor<const v1::DepthRow&> emit);
Status QueryHaplotypes(QueryContext& context, const v1::HaplotypesRequest& request,
                       Visitor<const v1::HaplotypesRow&> emit);
Status QueryMatch(QueryContext& context, const v1::MatchRequest& request,
                  Visitor<const v1::MatchRow&> emit);

}  // namespace weft
