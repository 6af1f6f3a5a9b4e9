// What must hold of any record's text before it is stored.
#pragma once

#include <string_view>

#include "storage/model/attributes.h"
#include "storage/model/diagnostics.h"
#include "storage/model/limits.h"

namespace weft {

// Protobuf writes a string that is not UTF-8, and then cannot read it back.
class TextChecker {
 public:
  TextChecker(const Limits& limits, const Diagnostics& diagnostics)
      : limit_(limits.name_bytes), diagnostics_(diagnostics) {}

  // Each must be UTF-8 and within the limit on names.
  template <typename... Names>
  Status Check(std::string_view name, const Names&... others) const {
    WEFT_TRY(CheckName(name));
    if constexpr (sizeof...(others) > 0) return Check(others...);
    return {};
  }
  Status CheckAttributes(const Attributes& attributes) const;

 private:
  Status CheckName(std::string_view name) const;

  Limit limit_;
  const Diagnostics& diagnostics_;
};

}  // namespace weft
