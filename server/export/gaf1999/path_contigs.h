// Writes paths as contigs with a layout and joins.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <string>
#include <utility>

#include "server/export/gaf1999/contig_table.h"
#include "server/export/writer.h"

namespace weft::gaf {

class PathContigs {
 public:
  PathContigs(const ExportJob& job, ContigTable& contigs) : job_(job), contigs_(contigs) {}

  // Tells of the overlap that a dovetail is written as.
  void NoteOverlap(Handle from, Handle to, uint64_t id);

  // The overlaps that the run passes, each once.
  Status ForEachJoin(const PathRun& run, Visitor<uint64_t> visit);
  Status Write(const PathRun& run, uint64_t id);

 private:
  std::string OpeningOf(const PathRun& run);

  const ExportJob& job_;
  ContigTable& contigs_;
  absl::flat_hash_map<std::pair<Handle, Handle>, uint64_t> overlaps_;
};

}  // namespace weft::gaf
