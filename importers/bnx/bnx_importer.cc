#include "importers/bnx/bnx_importer.h"

namespace weft {

bool LooksLikeBnx(std::string_view /*head*/) { return false; }
std::unique_ptr<Importer> MakeBnxImporter(const ImportContext& /*context*/) { return nullptr; }

}  // namespace weft
