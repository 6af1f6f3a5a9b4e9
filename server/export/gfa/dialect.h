#pragma once

#include <string_view>

#include "server/export/writer.h"

namespace weft::gfa {

// Which lines an export may use, and how closely it follows the source.
struct Dialect {
  // All of a graph that came from GFA 1, as it was written. Any other export obeys the
  // specification, and so is changed where the source did not.
  bool verbatim = false;
  bool from_gfa = false;
  bool walks = true;
  bool jumps = true;
  bool read_lines = true;    // The A and "a" lines of assemblers.
  std::string_view version;  // For the header. Empty if `verbatim`.
};

Result<Dialect> ChooseDialect(const ExportJob& job);

}  // namespace weft::gfa
