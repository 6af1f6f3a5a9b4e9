#pragma once

#include <memory>
#include <string_view>

#include "importers/importer.h"

namespace weft {

bool LooksLikeCaf(std::string_view head);
std::unique_ptr<Importer> MakeCafImporter(const ImportContext& context);

}  // namespace weft
