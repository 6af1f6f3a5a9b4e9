#pragma once

#include <memory>
#include <string_view>

#include "importers/importer.h"

namespace weft {

bool LooksLikeGfa2(std::string_view head);
std::unique_ptr<Importer> MakeGfa2Importer(const ImportContext& context);

}  // namespace weft
