// The table of writers.
#pragma once

#include <span>
#include <string_view>

#include "server/export/writer.h"

namespace weft {

struct ExportFormat {
  std::string_view name;
  std::string_view extensions;  // Separated by spaces.
  Writer write;
};

std::span<const ExportFormat> AllExportFormats();

// The source's own format, or the nearest one if that can only be read.
std::string_view DefaultExportFormat(std::string_view source_format);

}  // namespace weft
