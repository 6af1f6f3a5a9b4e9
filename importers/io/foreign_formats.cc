#include "importers/io/foreign_formats.h"

#include <algorithm>
#include <vector>

#include "storage/model/text.h"

namespace weft {
namespace {

using namespace std::string_view_literals;

std::string_view FirstFilledLine(std::string_view head) {
  head.remove_prefix(std::min(head.find_first_not_of(" \t\r\n"), head.size()));
  return Trim(head.substr(0, head.find_first_of("\r\n")));
}

bool HasAt(std::string_view head, size_t offset, std::string_view magic) {
  return head.size() >= offset && head.substr(offset).starts_with(magic);
}

// PAF and the graph alignment format share their first columns.
bool LooksLikeAlignments(std::string_view head, bool on_graph) {
  std::vector<std::string_view> fields;
  Split(FirstFilledLine(head), '\t', fields);
  if (fields.size() < 6 || !ParseUnsigned(fields[1])) return false;
  if (fields[4] != "+" && fields[4] != "-" && fields[4] != "*") return false;
  return !on_graph || fields[5].starts_with('>') || fields[5].starts_with('<');
}

// A vg stream opens with a count, then a type tag with its length.
bool IsVgStream(std::string_view head, std::string_view tag) {
  return HasAt(head, 1, tag) || HasAt(head, 2, tag);
}

constexpr std::string_view kUnpack = "unpack it first; gzip, BGZF and zstd are read directly";
constexpr std::string_view kConvertWithVg = "convert it to GFA with \"vg convert -f\"";

using Head = std::string_view;
constexpr ForeignFormat kForeignFormats[] = {
    {"compressed with bzip2", kUnpack, [](Head head) { return head.starts_with("BZh"); }},
    {"compressed with xz", kUnpack, [](Head head) { return head.starts_with("\3757zXZ"); }},
    {"compressed with LZ4", kUnpack, [](Head head) { return head.starts_with("\x04\"M\x18"); }},
    {"a zip archive", kUnpack, [](Head head) { return head.starts_with("PK\3\4"); }},
    {"a 7-Zip archive", kUnpack, [](Head head) { return head.starts_with("7z\xbc\xaf"); }},
    {"a tar archive", kUnpack, [](Head head) { return HasAt(head, 257, "ustar"); }},
    {"UTF-32 text", "save it as UTF-8",
     [](Head head) {
       return head.starts_with("\xff\xfe\0\0"sv) || head.starts_with("\0\0\xfe\xff"sv);
     }},
    {"a GBZ graph", kConvertWithVg, [](Head head) { return head.starts_with("GBZ "); }},
    {"a GBWT index", "", [](Head head) { return head.starts_with("7k7k"); }},
    {"an odgi graph (.og)", "convert it to GFA with \"odgi view -g\"",
     [](Head head) { return head.starts_with("\x76\x80\xbd\xba"); }},
    {"a vg graph", kConvertWithVg,
     [](Head head) {
       return IsVgStream(head, "\2VG") || head.starts_with("(MO8") ||
              head.starts_with("\xb7\x9e\xf7\x5d") || head.starts_with("\xf6\xf5\x96\xa1");
     }},
    {"vg alignments (GAM)", "", [](Head head) { return IsVgStream(head, "\3GAM"); }},
    {"FASTG", "import the assembler's GFA instead; --format fasta reads just its sequences",
     LooksLikeFastg},
    {"in the graph alignment format (GAF)",
     "gaf1999 is the unrelated Genome Assembly Format of 1999",
     [](Head head) { return LooksLikeAlignments(head, true); }},
    {"pairwise alignments (PAF) or graph alignments (GAF)", "",
     [](Head head) { return LooksLikeAlignments(head, false); }},
    {"GFF3", "of the GFF family, only SOLiD GFF 0.2 is read",
     [](Head head) {
       const std::string_view line = FirstFilledLine(head);
       return line.starts_with("##gff-version") && Trim(line.substr(13)).starts_with('3');
     }},
    {"VCF", "build a graph from it with \"vg construct\"",
     [](Head head) { return head.starts_with("##fileformat=VCF") || head.starts_with("BCF\2"); }},
    {"CRAM", "convert it with \"samtools view -b\"",
     [](Head head) { return head.starts_with("CRAM"); }},
    {"an SGA graph (ASQG)", "", [](Head head) { return head.starts_with("HT\t"); }},
    {"a GenBank record", "", [](Head head) { return head.starts_with("LOCUS "); }},
    {"a Graphviz graph (DOT)", "", [](Head head) { return head.starts_with("digraph "); }},
    {"a Git LFS pointer", "fetch the data with \"git lfs pull\"",
     [](Head head) { return head.starts_with("version https://git-lfs"); }},
    {"a web page (HTML)", "the download may have failed",
     [](Head head) {
       const std::string_view line = FirstFilledLine(head);
       return line.starts_with("<!DOCTYPE") || line.starts_with("<!doctype") ||
              line.starts_with("<html");
     }},
};

}  // namespace

const ForeignFormat* FindForeignFormat(std::string_view head) {
  for (const ForeignFormat& format : kForeignFormats) {
    if (format.matches(head)) return &format;
  }
  return nullptr;
}

bool LooksLikeFastg(std::string_view head) {
  const std::string_view line = FirstFilledLine(head);
  if (line.starts_with("#FASTG")) return true;
  // Assemblers leave out the first line, and write ">EDGE_1_length_9_cov_2.5:EDGE_2_...;".
  return line.starts_with('>') && line.ends_with(';') &&
         line.find_first_of("= \t") == std::string_view::npos &&
         (line.find(':') != std::string_view::npos || line.find("_cov_") != std::string_view::npos);
}

}  // namespace weft
