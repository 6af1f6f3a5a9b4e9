#include "importers/solid/detection.h"

#include <algorithm>

#include "importers/solid/read_line.h"
#include "storage/model/solid_read.h"
#include "storage/model/text.h"

namespace weft::solid {
namespace {

// What the lines up to the first feature say.
struct Opening {
  explicit Opening(std::string_view head) {
    while (!head.empty() && first_feature.empty()) {
      const size_t end = std::min(head.find_first_of("\r\n"), head.size());
      Take(Trim(head.substr(0, end)));
      head.remove_prefix(std::min(end + 1, head.size()));
    }
  }

  void Take(std::string_view text) {
    if (!text.starts_with('#')) first_feature = text;
    if (!text.starts_with("##")) return;
    const MetadataLine line(text.substr(2));
    if (line.key == "gff-version") gff_version = line.value;
    if (line.key == "solid-gff-version") solid_version = line.value;
    if (line.key == "type") solid_type = MetadataLine(line.value).key == "solid_read";
  }

  bool HasKey(std::string_view key) const {
    const size_t at = first_feature.find(key);
    return at != std::string_view::npos && at > 0 &&
           (first_feature[at - 1] == '\t' || first_feature[at - 1] == ';');
  }

  std::string_view gff_version;
  std::string_view solid_version;
  bool solid_type = false;
  std::string_view first_feature;
};

}  // namespace

bool HasSolidMarks(std::string_view head) {
  const Opening opening(head);
  if (!opening.solid_version.empty() || opening.solid_type) return true;
  // A FASTA or FASTQ title may hold any words.
  return opening.first_feature.find_first_of(">@") != 0 && HasSolidColumns(opening.first_feature);
}

std::string_view FindRelative(std::string_view head) {
  const Opening opening(head);
  if (opening.solid_version.starts_with('3') || opening.HasKey("aID=")) {
    return "SOLiD GFF 3.5, a dialect of GFF3";
  }
  if (opening.solid_version == "0.3") return "SOLiD GFF 0.3, which holds SNP calls in GFF3";
  return opening.gff_version.starts_with('3') ? "GFF3" : "";
}

}  // namespace weft::solid
