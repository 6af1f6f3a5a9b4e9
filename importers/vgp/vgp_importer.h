#pragma once

#include <memory>
#include <string_view>

#include "importers/importer.h"

namespace weft {

bool LooksLikeVgp(std::string_view head);
std::unique_ptr<Importer> MakeVgpImporter(const ImportContext& context);
FileReferences FindVgpReferences(std::string_view head);

}  // namespace weft
