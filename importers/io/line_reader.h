#pragma once

#include <cstdint>
#include <string>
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

 private:
  // Reads until the line ends or more than `enough` bytes of it are at hand.
  Result<bool> Read(size_t enough, Part& part);
  // Makes sure that the block has unread bytes. False at the end of the file.
  Result<bool> Fill();
  // The offset of the next CR or LF in the block, or the block's size.
  size_t FindLineEnd();
  void SkipLineEnd();

  ByteSource& text_;
  Diagnostics& diagnostics_;
  const Limit& line_bytes_;
  std::string_view block_;
  size_t position_ = 0;
  // Where each was last found. Keeping both means that no byte is searched twice for either.
  size_t next_lf_ = 0;
  size_t next_cr_ = 0;
  bool after_cr_ = false;  // The last block ended in a CR, whose LF may follow.
  bool within_line_ = false;
  uint64_t line_number_ = 0;
  std::string joined_;  // A line that spans blocks.
};

}  // namespace weft
