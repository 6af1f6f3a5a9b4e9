// Reads from the two ends of one template become constraints.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "importers/importer.h"

namespace weft::caf {

class Mates {
 public:
  // Looks at the read's attributes Template, Strand, Primer and Insert_size.
  Status Note(const v1::Segment& read, Diagnostics& diagnostics);
  // Pairs the first read of each end with every read of the other end.
  Status AddConstraints(GraphSink& sink) const;

 private:
  struct Template {
    std::string name;
    std::vector<std::string> forward;
    std::vector<std::string> reverse;
    std::optional<std::pair<uint64_t, uint64_t>> insert;
  };

  std::deque<Template> templates_;
  absl::flat_hash_map<std::string, size_t> indexes_;
};

}  // namespace weft::caf
