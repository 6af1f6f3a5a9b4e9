#pragma once

#include <memory>
#include <string_view>

#include "importers/importer.h"

namespace weft {

bool LooksLikeGfa(std::string_view head);
std::unique_ptr<Importer> MakeGfaImporter(const ImportContext& context);

}  // namespace weft
