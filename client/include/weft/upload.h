// The files of an import.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>

#include "weft/status.h"

namespace weft::client {

// A file that is read once, as it is sent. The server finds its format and compression.
struct Upload {
  // The file at `path`, opened when its turn comes. "-" is standard input.
  static Upload FromFile(const std::string& path);
  static Upload FromBytes(std::string name, std::string bytes);

  // A label for messages, and what other files of the import call this one. Must be UTF-8.
  std::string name;
  // Fills the start of the buffer, and gives the number of bytes: 0 only at the end. An error
  // abandons the import and becomes its result.
  std::function<Result<size_t>(std::span<char> buffer)> read;
};

}  // namespace weft::client
