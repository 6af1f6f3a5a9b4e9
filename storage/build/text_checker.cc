#include "storage/build/text_checker.h"

#include "storage/model/text.h"

namespace weft {

Status TextChecker::CheckName(std::string_view name) const {
  if (name.size() > limit_.value)
    return limit_.Exceeded().WithContext(diagnostics_.Describe(diagnostics_.here()));
  if (IsUtf8(name)) return {};
  return diagnostics_.Error(
      "the name \"{}\" is not UTF-8; convert the file, for example with iconv", Excerpt(name));
}

Status TextChecker::CheckAttributes(const Attributes& attributes) const {
  for (const v1::Attribute& attribute : attributes)
    WEFT_TRY(Check(attribute.name(), attribute.type()));
  return {};
}

}  // namespace weft
