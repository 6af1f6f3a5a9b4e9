#include "server/query/constraint/queries.h"

namespace weft {

Status QueryConstraints(QueryContext&, const v1::ConstraintsRequest&,
                        Visitor<const v1::ConstraintsRow&>) {
  return Status::Unsupported("not built yet");
}
Status QueryCheck(QueryContext&, const v1::CheckRequest&, Visitor<const v1::CheckRow&>) {
  return Status::Unsupported("not built yet");
}

}  // namespace weft
