#pragma once

#include <memory>
#include <string_view>

#include "importers/importer.h"

namespace weft {

bool LooksLikeFastq(std::string_view head);
std::unique_ptr<Importer> MakeFastqImporter(const ImportContext& context);

}  // namespace weft
