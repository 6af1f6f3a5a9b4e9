#include "importers/registry.h"

#include "importers/bnx/bnx_importer.h"
#include "importers/caf/caf_importer.h"
#include "importers/fasta/fasta_importer.h"
#include "importers/fastq/fastq_importer.h"
#include "importers/gaf1999/gaf_importer.h"
#include "importers/gfa/gfa_importer.h"
#include "importers/gfa2/gfa2_importer.h"
#include "importers/sam/sam_importer.h"
#include "importers/solid/solid_importer.h"
#include "importers/vgp/vgp_importer.h"

namespace weft {
namespace {

constexpr ImportFormat kFormats[] = {
    {"sam", "bam", LooksLikeSam, MakeSamImporter},
    {"bnx", "", LooksLikeBnx, MakeBnxImporter},
    {"solid-gff", "", LooksLikeSolid, MakeSolidImporter},
    {"gaf1999", "", LooksLikeGaf, MakeGafImporter},
    {"vgp", "seq irp 10x pbr brm sxs sxr sml scf sfl ala", LooksLikeVgp, MakeVgpImporter,
     FindVgpReferences},
    {"caf", "", LooksLikeCaf, MakeCafImporter},
    {"fastq", "", LooksLikeFastq, MakeFastqImporter},
    {"fasta", "", LooksLikeFasta, MakeFastaImporter},
    {"gfa2", "daf", LooksLikeGfa2, MakeGfa2Importer},
    {"gfa", "gfa1.0 gfa1.1 gfa1.2 rgfa", LooksLikeGfa, MakeGfaImporter},
};

}  // namespace

std::span<const ImportFormat> AllImportFormats() { return kFormats; }

}  // namespace weft
