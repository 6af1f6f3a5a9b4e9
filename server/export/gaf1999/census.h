#pragma once

#include <cstdint>
#include <set>
#include <vector>

#include "server/export/gaf1999/contig_table.h"
#include "server/export/gaf1999/numbering.h"
#include "server/export/writer.h"

namespace weft::gaf {

// The first pass of an export: counts every object that needs an id, and settles the numberings.
struct Census {
  // Call it once the segments and external reads are counted.
  Status Take(const ExportJob& job, ContigTable& contigs);

  Numbering overlaps;
  Numbering relations;
  // Ids that the source refers to, but does not define. A cut-out must be valid, and has none.
  std::set<uint64_t> undefined_overlaps;
  std::set<uint64_t> undefined_relations;
  // Those of the read pairs that have no relation.
  std::set<v1::Constraint::Pairing> pairings;

 private:
  Status CountOverlaps(const ExportJob& job, ContigTable& contigs);
  Status CountRelations(const ExportJob& job);
};

// The source's ids of the overlaps that a group of joins lists.
std::vector<uint64_t> JoinedIds(const v1::Group& group);

}  // namespace weft::gaf
