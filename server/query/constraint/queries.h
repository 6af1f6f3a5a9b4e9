// The constraint queries. constraint_queries.proto says what each means.
#pragma once

#include "server/query/context.h"
#include "storage/model/visitor.h"
#include "weft/v1/constraint_queries.pb.h"

namespace weft {

Status QueryConstraints(QueryContext& context, const v1::ConstraintsRequest& request,
                        Visitor<const v1::ConstraintsRow&> emit);
Status QueryCheck(QueryContext& context, const v1::CheckRequest& request,
                  Visitor<const v1::CheckRow&> emit);

}  // namespace weft
