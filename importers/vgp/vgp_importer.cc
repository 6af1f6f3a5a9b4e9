#include "importers/vgp/vgp_importer.h"

namespace weft {

bool LooksLikeVgp(std::string_view /*head*/) { return false; }
std::unique_ptr<Importer> MakeVgpImporter(const ImportContext& /*context*/) { return nullptr; }
FileReferences FindVgpReferences(std::string_view /*head*/) { return {}; }

}  // namespace weft
