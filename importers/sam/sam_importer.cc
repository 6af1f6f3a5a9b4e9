#include "importers/sam/sam_importer.h"

namespace weft {

bool LooksLikeSam(std::string_view /*head*/) { return false; }
std::unique_ptr<Importer> MakeSamImporter(const ImportContext& /*context*/) { return nullptr; }

}  // namespace weft
