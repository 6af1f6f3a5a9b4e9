#pragma once

#include <memory>
#include <string_view>

#include "importers/importer.h"

namespace weft {

bool LooksLikeGaf(std::string_view head);
std::unique_ptr<Importer> MakeGafImporter(const ImportContext& context);

}  // namespace weft
