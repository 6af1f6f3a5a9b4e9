#include "importers/caf/caf_importer.h"

namespace weft {

bool LooksLikeCaf(std::string_view /*head*/) { return false; }
std::unique_ptr<Importer> MakeCafImporter(const ImportContext& /*context*/) { return nullptr; }

}  // namespace weft
