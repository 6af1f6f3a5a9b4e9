// Contigs of the types WeftPath and WeftWalk become paths.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <utility>

#include "importers/gaf1999/contigs.h"
#include "importers/gaf1999/objects.h"
#include "importers/importer.h"

namespace weft::gaf {

// The layout's positions decide how the steps meet. A path states its own overlaps only where the
// edges and gaps would give other positions.
class Paths {
 public:
  Paths(const ImportContext& context, Contigs& contigs) : context_(context), contigs_(contigs) {}

  // Tells of a dovetail or gap: from the end of `from` to the start of `to`, and on the other
  // strand.
  void NoteArc(bool gap, Handle from, Handle to, int64_t distance, int64_t flipped_distance);

  // Whether every step, and an edge or gap between each two, is known by now.
  bool IsReady(const Contig& contig);
  Status Add(const Contig& contig);

 private:
  using Distances = absl::flat_hash_map<std::pair<Handle, Handle>, int64_t>;

  struct Junction {
    int64_t distance = 0;
    bool jump = false;
    bool known = false;   // An edge or gap lies there.
    bool stated = false;  // The path has to state the distance.
  };

  // Visits each step with the junction before it, which is null for the first.
  Status ForEachStep(const Contig& contig, Visitor<Handle, const Junction*> visit);
  Junction JunctionOf(Handle from, Handle to, int64_t distance) const;
  Result<v1::Path> RecordOf(const Contig& contig) const;

  const ImportContext& context_;
  Contigs& contigs_;
  Distances edges_;
  Distances gaps_;
};

}  // namespace weft::gaf
