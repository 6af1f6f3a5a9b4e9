#pragma once

#include <string>
#include <string_view>

#include "server/export/writer.h"
#include "storage/model/attributes.h"
#include "storage/model/gfa_syntax.h"

namespace weft::gfa {

// Writes the optional fields of one line of any GFA version, each after a tab.
class TagWriter {
 public:
  // With `verbatim`, the record's fields are written as they came. Without, those that break the
  // specification are left out and counted as lost "attributes".
  TagWriter(const ExportJob& job, char line_type, bool verbatim)
      : job_(job), checker_(line_type), verbatim_(verbatim) {}

  // Leaves out the record's tag of this name, which the caller restates, without a loss. Has no
  // effect with `verbatim`.
  void Omit(std::string_view name) { omitted_ = name; }

  void WriteText(std::string_view tags);
  void Write(const Attributes& attributes);
  // Adds a field such as "LN:i:5". False if it is invalid or the line has that tag already.
  bool Add(std::string_view field);

 private:
  // False if the field is lost.
  bool WriteField(std::string_view field);

  const ExportJob& job_;
  TagChecker checker_;
  bool verbatim_;
  std::string_view omitted_;
};

}  // namespace weft::gfa
