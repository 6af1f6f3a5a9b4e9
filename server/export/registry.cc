#include "server/export/registry.h"

#include "server/export/draw/dot_writer.h"
#include "server/export/draw/svg_writer.h"
#include "server/export/fasta/fasta_writer.h"
#include "server/export/fastq/fastq_writer.h"
#include "server/export/gaf1999/gaf_writer.h"
#include "server/export/gfa/gfa_writer.h"
#include "server/export/gfa2/gfa2_writer.h"
#include "server/export/sam/sam_writer.h"
#include "server/export/solid/solid_writer.h"
#include "server/export/vgp/vgp_writer.h"

namespace weft {
namespace {

constexpr ExportFormat kFormats[] = {
    {"gfa", "gfa rgfa gfa1", WriteGfa},
    {"gfa1.0", "gfa", WriteGfa},
    {"gfa1.1", "gfa", WriteGfa},
    {"gfa1.2", "gfa", WriteGfa},
    {"gfa2", "gfa2", WriteGfa2},
    {"daf", "daf", WriteGfa2},
    {"gaf1999", "gaf gaf1999", WriteGaf},
    {"solid-gff", "gff", WriteSolidGff},
    {"vgp", "vgp", WriteVgp},
    {"seq", "seq", WriteVgp},
    {"irp", "irp", WriteVgp},
    {"10x", "10x", WriteVgp},
    {"pbr", "pbr", WriteVgp},
    {"brm", "brm", WriteVgp},
    {"sxs", "sxs", WriteVgp},
    {"sxr", "sxr", WriteVgp},
    {"sml", "sml", WriteVgp},
    {"scf", "scf", WriteVgp},
    {"sfl", "sfl", WriteVgp},
    {"ala", "ala", WriteVgp},
    {"fasta", "fa fasta fna", WriteFasta},
    {"fastq", "fq fastq", WriteFastq},
    {"sam", "sam", WriteSam},
    {"bam", "bam", WriteSam},
    {"svg", "svg", WriteSvg},
    {"dot", "dot gv", WriteDot},
};

}  // namespace

std::span<const ExportFormat> AllExportFormats() { return kFormats; }

std::string_view DefaultExportFormat(std::string_view source_format) {
  if (source_format == "caf") return "gaf1999";
  if (source_format == "bnx") return "brm";
  return source_format;
}

}  // namespace weft
