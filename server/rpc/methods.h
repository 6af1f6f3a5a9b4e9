// The table of RPCs. weft.proto says what each does.
#pragma once

#include <cstdint>
#include <vector>

#include "server/rpc/call.h"
#include "server/rpc/tokens.h"

namespace weft::rpc {

struct Method {
  const char* name;
  Status (*handle)(Call& call);
  Role role = Role::kRead;
  // The client streams files, so the call counts as an import, not as a query.
  bool uploads = false;
};

std::vector<Method> AllMethods();
std::vector<Method> QueryMethods();

Status HandleImport(Call& call);
Status HandleValidate(Call& call);
Status HandleExport(Call& call);

}  // namespace weft::rpc
