#include "importers/gfa/line_cursor.h"

#include <utility>

#include "storage/model/gfa_syntax.h"

namespace weft::gfa {

Result<bool> LineCursor::NextLine() {
  while (!part_.last) WEFT_TRY(lines_.NextPart(part_).status());
  return lines_.NextPart(part_);
}

void LineCursor::Replace(std::string text) {
  held_ = std::move(text);
  part_.text = held_;
}

Status LineCursor::Require(size_t bytes) {
  if (part_.last || part_.text.size() >= bytes) return {};
  std::string text(part_.text);
  while (!part_.last && text.size() < bytes) {
    WEFT_TRY(lines_.NextPart(part_).status());
    text += part_.text;
    if (text.size() > context_.limits.line_bytes.value) {
      const Diagnostics& diagnostics = context_.diagnostics;
      return context_.limits.line_bytes.Exceeded().WithContext(
          diagnostics.Describe(diagnostics.here()));
    }
  }
  Replace(std::move(text));
  return {};
}

bool LineCursor::TakeFields(std::span<std::string_view> fields) {
  for (std::string_view& field : fields) {
    if (part_.text.empty()) return false;
    field = TakeTabbedField(part_.text);
  }
  return true;
}

Status LineCursor::StreamField(Visitor<std::string_view> visit) {
  Skip(1);
  while (true) {
    const std::string_view text = part_.text.substr(0, part_.text.find('\t'));
    Skip(text.size());
    if (!text.empty()) WEFT_TRY(visit(text));
    if (part_.last || !part_.text.empty()) return {};
    WEFT_TRY(lines_.NextPart(part_).status());
  }
}

}  // namespace weft::gfa
