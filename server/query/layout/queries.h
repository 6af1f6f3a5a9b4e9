// The layout queries. layout_queries.proto says what each means.
#pragma once

#include "server/query/context.h"
#include "storage/model/visitor.h"
#include "weft/v1/layout_queries.pb.h"

namespace weft {

Status QueryLayout(QueryContext& context, const v1::LayoutRequest& request,
                   Visitor<const v1::LayoutRow&> emit);

}  // namespace weft
