// SAM or BAM written by HTSlib, into an Output.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "server/export/output.h"
#include "storage/model/status.h"

namespace weft::sam {

// HTSlib parses each line, which checks it, and writes to a file that exists only in memory.
class HtsStream {
 public:
  // `header` is SAM header text. `output` must outlive the stream.
  static Result<std::unique_ptr<HtsStream>> Open(bool binary, std::string_view header,
                                                 Output& output);
  virtual ~HtsStream() = default;

  // Takes one SAM line without its line end, and overwrites it.
  virtual Status Write(std::string& line) = 0;
  virtual Status Close() = 0;
};

}  // namespace weft::sam
