#include "importers/gaf1999/gaf_importer.h"

namespace weft {

bool LooksLikeGaf(std::string_view /*head*/) { return false; }
std::unique_ptr<Importer> MakeGafImporter(const ImportContext& /*context*/) { return nullptr; }

}  // namespace weft
