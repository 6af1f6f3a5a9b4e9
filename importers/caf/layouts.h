// Assembled_from lines become placements.
#pragma once

#include <string>
#include <vector>

#include "importers/caf/paragraphs.h"
#include "importers/importer.h"

namespace weft::caf {

// "Assembled_from read s1 s2 r1 r2". In a padded contig, the ranges count columns.
struct Block {
  static Result<Block> Parse(const Statement& statement, const Diagnostics& diagnostics);

  Location where;
  std::string read;
  Range on_contig;
  Range on_read;
  bool reverse = false;  // Unknown, and false, for a block of one position.
};

struct Layout {
  std::string contig;
  bool padded = false;
  std::vector<Block> blocks;
};

// Call it once the contig and all reads are in the sink.
Status AddLayout(const ImportContext& context, const Layout& layout);

}  // namespace weft::caf
