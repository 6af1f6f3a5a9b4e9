#pragma once

#include <memory>
#include <string_view>

#include "importers/importer.h"

namespace weft {

bool LooksLikeFasta(std::string_view head);
std::unique_ptr<Importer> MakeFastaImporter(const ImportContext& context);

}  // namespace weft
