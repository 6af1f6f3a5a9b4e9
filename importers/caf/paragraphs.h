// The text of a CAF file: paragraphs that each give one facet of a named object.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "importers/importer.h"

namespace weft::caf {

// "Class : name"
struct Heading {
  static std::optional<Heading> Parse(std::string_view line);

  std::string_view kind;
  std::string_view name;
};

// A line of a Sequence paragraph: a keyword and its values.
struct Statement {
  // The values from the `first` on, joined by blanks.
  std::string TextFrom(size_t first) const;

  Location where;
  std::string keyword;
  std::vector<std::string> values;  // Without their quotes. Escapes are kept.
};

// Splits `line`, and reads on while a quoted text is open. Drops a comment.
Result<Statement> ReadStatement(std::string_view line, LineReader& lines,
                                const ImportContext& context);

// Fails, naming the line, if `bytes` are more than may be held in memory.
Status CheckHeld(const ImportContext& context, Location where, uint64_t bytes);

// `line` up to its comment. For lines that hold no quoted text.
std::string_view WithoutComment(std::string_view line);

}  // namespace weft::caf
