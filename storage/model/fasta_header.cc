#include "storage/model/fasta_header.h"

#include "storage/model/attributes.h"
#include "storage/model/text.h"

namespace weft::fasta {

void ReadHeader(std::string_view header, v1::Segment& segment) {
  header = Trim(header);
  const std::string_view name = header.substr(0, header.find_first_of(" \t"));
  segment.mutable_name()->assign(name);
  const std::string_view description = Trim(header.substr(name.size()));
  if (!description.empty())
    AddAttribute(*segment.mutable_attributes(), kDescription, "Z", description);
}

}  // namespace weft::fasta
