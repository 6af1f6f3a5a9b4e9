#pragma once

#include <memory>
#include <string_view>

#include "importers/importer.h"

namespace weft {

bool LooksLikeSolid(std::string_view head);
std::unique_ptr<Importer> MakeSolidImporter(const ImportContext& context);

}  // namespace weft
