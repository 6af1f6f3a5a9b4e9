// The syntax of FASTQ.
#pragma once

#include <string>
#include <string_view>

#include "importers/importer.h"

namespace weft::fastq {

struct Record {
  std::string title;  // Without its "@".
  std::string bases;
  std::string qualities;  // One for each base.
  bool repeats_title = false;
  Location where;  // Of the title.
};

// Bases and qualities may be wrapped over several lines.
class RecordReader {
 public:
  RecordReader(const ImportContext& context, LineReader& lines)
      : diagnostics_(context.diagnostics), limits_(context.limits), lines_(lines) {}

  // False at the end of the file. After an error it goes on at the next line that starts with "@".
  Result<bool> Next(Record& record);

 private:
  // Moves `line_` to the next line that is not blank. It is empty at the end of the file.
  Status Advance();
  Status ReadBases(Record& record);
  Status ReadSeparator(Record& record);
  Status ReadQualities(Record& record);

  Diagnostics& diagnostics_;
  const Limits& limits_;
  LineReader& lines_;
  std::string_view line_;
  bool lost_ = false;
};

}  // namespace weft::fastq
