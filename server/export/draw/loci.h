// The haplotypes of a selection, sorted into the parts of it that nothing connects.
#pragma once

#include <cstdint>
#include <vector>

#include "server/export/draw/segment_line.h"
#include "server/query/path/distinct_walks.h"

namespace weft::draw {

struct HaplotypeRow {
  std::vector<Node> steps;
  std::vector<DistinctWalk::Carrier> carriers;
};

struct Locus {
  uint32_t label = 0;
  // The reference's walk, on the reference's strand; then the rest, commonest first. The first has
  // no carriers if the reference was filtered away.
  std::vector<HaplotypeRow> rows;
  // The run of a region's own path, else of a reference sample, else of the first long path.
  PathWindow reference;
};

struct Loci {
  std::vector<Locus> all;        // Those with a haplotype, in the order of their references.
  std::vector<uint32_t> labels;  // By segment number.
};

Result<Loci> FindLoci(const Subgraph& subgraph, const StrandGraph& graph,
                      std::vector<DistinctWalk> walks);

// Turns a walk into the same one along the other strand.
void TurnRound(std::vector<Node>& steps);

}  // namespace weft::draw
