#include "server/query/layout/queries.h"

namespace weft {

Status QueryLayout(QueryContext&, const v1::LayoutRequest&, Visitor<const v1::LayoutRow&>) {
  return Status::Unsupported("not built yet");
}

}  // namespace weft
