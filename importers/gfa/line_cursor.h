#pragma once

#include <span>
#include <string>
#include <string_view>

#include "importers/importer.h"
#include "storage/model/visitor.h"

namespace weft::gfa {

// The unread rest of a line that need not fit in memory. Views are valid until more of the line
// is read.
class LineCursor {
 public:
  LineCursor(LineReader& lines, const ImportContext& context) : lines_(lines), context_(context) {}

  // Drops what is left of this line and starts the next. False at the end of the file.
  Result<bool> NextLine();

  // What is at hand: all of a short line, or at least the first 64 KiB of a long one.
  std::string_view text() const { return part_.text; }
  bool complete() const { return part_.last; }
  void Skip(size_t bytes) { part_.text.remove_prefix(bytes); }
  // Goes on with `text` in place of the rest of the line, which must be complete.
  void Replace(std::string text);

  // Reads until `bytes` are at hand, or the line is complete.
  Status Require(size_t bytes);
  Status RequireAll() { return complete() ? Status() : Require(std::string_view::npos); }

  // Each of these starts at a tab, and stops at the tab or line end after its last field.

  // Takes fields from the text at hand. False if there are too few.
  bool TakeFields(std::span<std::string_view> fields);
  // Visits one field of any length, in parts that are not empty.
  Status StreamField(Visitor<std::string_view> visit);

 private:
  LineReader& lines_;
  const ImportContext& context_;
  LineReader::Part part_;
  std::string held_;
};

}  // namespace weft::gfa
