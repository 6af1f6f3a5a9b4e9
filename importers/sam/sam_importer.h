#pragma once

#include <memory>
#include <string_view>

#include "importers/importer.h"

namespace weft {

bool LooksLikeSam(std::string_view head);
std::unique_ptr<Importer> MakeSamImporter(const ImportContext& context);

}  // namespace weft
