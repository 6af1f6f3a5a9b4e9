#include "importers/caf/paragraphs.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>

#include <algorithm>

#include "storage/model/text.h"

namespace weft::caf {
namespace {

// Reads the text after an opening quote, and leaves `line` after the closing one.
Result<std::string> ReadQuoted(std::string_view& line, LineReader& lines,
                               const ImportContext& context) {
  const Location start = context.diagnostics.here();
  std::string text;
  while (!line.starts_with('"')) {
    if (line.empty() || line == "\\") {
      if (line.empty()) text += "\\n";
      WEFT_ASSIGN(const bool more, lines.Next(line));
      if (!more) return context.diagnostics.ErrorAt(start, "a quoted text is never closed");
      WEFT_TRY(CheckHeld(context, start, text.size()));
      continue;
    }
    const size_t size = line.starts_with('\\') ? 2 : 1;
    text += line.substr(0, size);
    line.remove_prefix(size);
  }
  line.remove_prefix(1);
  return text;
}

}  // namespace

Status CheckHeld(const ImportContext& context, Location where, uint64_t bytes) {
  const Status status = context.limits.line_bytes.Check(bytes);
  return status.ok() ? Status() : status.WithContext(context.diagnostics.Describe(where));
}

std::string_view WithoutComment(std::string_view line) {
  return Trim(line.substr(0, line.find("//")));
}

std::optional<Heading> Heading::Parse(std::string_view line) {
  line = Trim(line);
  const size_t letters =
      std::find_if_not(line.begin(), line.end(), absl::ascii_isalpha) - line.begin();
  const std::string_view rest = Trim(line.substr(letters));
  if (letters == 0 || !rest.starts_with(':')) return std::nullopt;
  std::string_view name = Trim(rest.substr(1));
  name = name.starts_with('"') ? name.substr(1, name.find('"', 1) - 1) : WithoutComment(name);
  return Heading{line.substr(0, letters), name};
}

std::string Statement::TextFrom(size_t first) const {
  const auto skipped = static_cast<ptrdiff_t>(std::min(first, values.size()));
  return absl::StrJoin(values.begin() + skipped, values.end(), " ");
}

Result<Statement> ReadStatement(std::string_view line, LineReader& lines,
                                const ImportContext& context) {
  Statement statement;
  statement.where = context.diagnostics.here();
  while (true) {
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t")));
    if (line.empty() || line.starts_with("//")) return statement;
    if (line.starts_with('"') && !statement.keyword.empty()) {
      line.remove_prefix(1);
      WEFT_ASSIGN(statement.values.emplace_back(), ReadQuoted(line, lines, context));
      continue;
    }
    const std::string_view word = line.substr(0, line.find_first_of(" \t"));
    (statement.keyword.empty() ? statement.keyword : statement.values.emplace_back()) = word;
    line.remove_prefix(word.size());
  }
}

}  // namespace weft::caf
