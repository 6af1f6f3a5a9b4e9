// Formats that people may take for one of ours.
#pragma once

#include <string_view>

namespace weft {

struct ForeignFormat {
  std::string_view description;  // A noun phrase.
  std::string_view advice;       // May be empty.
  bool (*matches)(std::string_view head);
};

// What the file that starts with `head` is, or null. Meant for files that no importer claims.
const ForeignFormat* FindForeignFormat(std::string_view head);

// FASTG would otherwise pass for FASTA, and lose its edges.
bool LooksLikeFastg(std::string_view head);

}  // namespace weft
