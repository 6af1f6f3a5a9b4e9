#include "importers/gfa/gfa_importer.h"

namespace weft {

bool LooksLikeGfa(std::string_view /*head*/) { return false; }
std::unique_ptr<Importer> MakeGfaImporter(const ImportContext& /*context*/) { return nullptr; }

}  // namespace weft
