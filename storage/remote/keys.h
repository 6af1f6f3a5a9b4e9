// The keys that sign requests. They come from the environment or one file, and from nowhere else.
#pragma once

#include <string>

#include "storage/model/status.h"

namespace weft::remote {

struct Keys {
  std::string id;
  std::string secret;
  std::string session_token;  // May be empty.
  std::string region;
};

// Reads `file` or, if that is empty, the environment. A file has lines of NAME = VALUE, with the
// names of the variables in either case; of its [sections], only [default] counts. No error quotes
// a key.
Result<Keys> ReadKeys(const std::string& file);

}  // namespace weft::remote
