#include "importers/fasta/fasta_importer.h"

namespace weft {

bool LooksLikeFasta(std::string_view /*head*/) { return false; }
std::unique_ptr<Importer> MakeFastaImporter(const ImportContext& /*context*/) { return nullptr; }

}  // namespace weft
