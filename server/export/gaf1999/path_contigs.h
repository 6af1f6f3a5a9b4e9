// Writes paths as contigs with a layout and joins.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "server/export/gaf1999/contig_table.h"
#include "server/export/writer.h"

namespace weft::gaf {

class PathContigs {
 public:
  PathContigs(const ExportJob& job, ContigTable& contigs) : job_(job), contigs_(contigs) {}

  // Tells of the overlap that a dovetail is written as, and the bases that it takes of each step.
  void NoteOverlap(Handle from, Handle to, uint64_t on_from, uint64_t on_to, uint64_t id);

  // The overlaps that the run passes, each once.
  Status ForEachJoin(const PathRun& run, Visitor<uint64_t> visit);
  Status Write(const PathRun& run, uint64_t id);

 private:
  struct Dovetail {
    uint64_t id = 0;
    uint64_t on_from = 0;
    uint64_t on_to = 0;
  };

  // The first overlap between two steps that takes `shared` bases of the second, or else the first.
  std::optional<uint64_t> FindOverlap(Handle from, Handle to, uint64_t shared) const;
  std::string OpeningOf(const PathRun& run);

  const ExportJob& job_;
  ContigTable& contigs_;
  absl::flat_hash_map<std::pair<Handle, Handle>, absl::InlinedVector<Dovetail, 1>> overlaps_;
};

}  // namespace weft::gaf
