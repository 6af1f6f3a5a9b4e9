#include "server/query/context.h"

namespace weft {

Status QueryContext::Poll() {
  constexpr uint32_t kPollsPerQuestion = 64;
  if (++polls_ % kPollsPerQuestion != 0 || !cancelled_ || !cancelled_()) return {};
  return Status::Cancelled("the call was cancelled");
}

void QueryContext::Warn(std::string_view kind, std::string_view message) {
  for (v1::Warning& warning : *summary_.mutable_warnings()) {
    if (warning.kind() != kind) continue;
    warning.set_count(warning.count() + 1);
    return;
  }
  v1::Warning& warning = *summary_.add_warnings();
  warning.mutable_kind()->assign(kind);
  warning.mutable_message()->assign(message);
  warning.set_count(1);
}

}  // namespace weft
