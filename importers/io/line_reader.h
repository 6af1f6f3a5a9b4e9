#pragma once

#include <string_view>

#include "importers/io/byte_source.h"
#include "storage/model/diagnostics.h"
#include "storage/model/limits.h"
#include "storage/model/status.h"

namespace weft {

// Splits text at LF, CRLF or CR, and keeps the Diagnostics' line number current. The last line
// needs no line end. Blank lines are returned like any other. Views are valid until the next call.
class LineReader {
 public:
  // Some or all of a line.
  struct Part {
    std::string_view text;
    bool last = true;  // The line ends here.
  };

  LineReader(ByteSource& text, Diagnostics& diagnostics, const Limits& limits);

  // Reads a whole line, or the rest of one that NextPart began. False at the end of the file.
  Result<bool> Next(std::string_view& line);

  // Reads on in bounded memory, for lines that may be gigabytes long. A line of up to 64 KiB
  // comes as one part, and the first part of a longer one has at least that many bytes. False at
  // the end of the file, which never falls before a line's last part.
  Result<bool> NextPart(Part& part);
};

}  // namespace weft
