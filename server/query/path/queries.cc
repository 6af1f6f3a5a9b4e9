#include "server/query/path/queries.h"

namespace weft {

Status QueryPaths(QueryContext&, const v1::PathsRequest&, Visitor<const v1::PathsRow&>) {
  return Status::Unsupported("not built yet");
}
Status QuerySequence(QueryContext&, const v1::SequenceRequest&, Visitor<const v1::SequenceRow&>) {
  return Status::Unsupported("not built yet");
}
Status QueryLocate(QueryContext&, const v1::LocateRequest&, Visitor<const v1::LocateRow&>) {
  return Status::Unsupported("not built yet");
}
Status QueryLift(QueryContext&, const v1::LiftRequest&, Visitor<const v1::LiftRow&>) {
  return Status::Unsupported("not built yet");
}
Status QueryDepth(QueryContext&, const v1::DepthRequest&, Visitor<const v1::DepthRow&>) {
  return Status::Unsupported("not built yet");
}
Status QueryHaplotypes(QueryContext&, const v1::HaplotypesRequest&,
                       Visitor<const v1::HaplotypesRow&>) {
  return Status::Unsupported("not built yet");
}
Status QueryMatch(QueryContext&, const v1::MatchRequest&, Visitor<const v1::MatchRow&>) {
  return Status::Unsupported("not built yet");
}

}  // namespace weft
