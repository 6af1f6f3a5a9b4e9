#include "importers/fastq/fastq_importer.h"

namespace weft {

bool LooksLikeFastq(std::string_view /*head*/) { return false; }
std::unique_ptr<Importer> MakeFastqImporter(const ImportContext& /*context*/) { return nullptr; }

}  // namespace weft
