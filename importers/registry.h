// The table of importers.
#pragma once

#include <span>
#include <string_view>

#include "importers/importer.h"

namespace weft {

struct ImportFormat {
  std::string_view name;
  // Other names of the formats that this importer reads, separated by spaces.
  std::string_view variants;
  // `head` is the start of the file, decompressed, and may end in the middle of a line.
  bool (*matches)(std::string_view head);
  ImporterFactory make;
  FileReferences (*find_references)(std::string_view head) = nullptr;
};

// The first that matches wins.
std::span<const ImportFormat> AllImportFormats();

}  // namespace weft
