// The "##" lines that say how reads are to be understood.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "storage/model/colour_code.h"
#include "storage/model/diagnostics.h"
#include "storage/model/solid_read.h"

namespace weft::solid {

enum class LineOrder : uint8_t { kUnordered, kFragment, kMates };

// What one file has stated so far.
struct Metadata {
  struct Contig {
    std::string name;
    std::optional<uint64_t> length;
  };

  // Takes in a line. Unknown keys are ignored.
  Status Apply(const MetadataLine& line, Diagnostics& diagnostics);

  std::string reference_name;
  std::map<uint64_t, Contig> contigs;  // By the value of i.
  ColourCode code;
  bool states_code = false;
  std::map<std::string, char, std::less<>> primer_bases;
  std::optional<uint64_t> max_mismatches;
  std::optional<uint64_t> max_read_length;
  LineOrder order = LineOrder::kUnordered;
  bool incomplete_mates = false;
};

}  // namespace weft::solid
