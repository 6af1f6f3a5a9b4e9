#include "importers/gfa2/gfa2_importer.h"

namespace weft {

bool LooksLikeGfa2(std::string_view /*head*/) { return false; }
std::unique_ptr<Importer> MakeGfa2Importer(const ImportContext& /*context*/) { return nullptr; }

}  // namespace weft
