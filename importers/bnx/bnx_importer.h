#pragma once

#include <memory>
#include <string_view>

#include "importers/importer.h"

namespace weft {

bool LooksLikeBnx(std::string_view head);
std::unique_ptr<Importer> MakeBnxImporter(const ImportContext& context);

}  // namespace weft
