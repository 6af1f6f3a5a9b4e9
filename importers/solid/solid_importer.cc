#include "importers/solid/solid_importer.h"

namespace weft {

bool LooksLikeSolid(std::string_view /*head*/) { return false; }
std::unique_ptr<Importer> MakeSolidImporter(const ImportContext& /*context*/) { return nullptr; }

}  // namespace weft
