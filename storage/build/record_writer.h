// The key families that hold records as messages, and their indexes.
#pragma once

#include <span>

#include "storage/build/database_writer.h"
#include "storage/build/piece_cutter.h"
#include "storage/build/sorter.h"
#include "storage/build/tiling.h"

namespace weft {

class RecordWriter {
 public:
  // `measures` has one for each path.
  RecordWriter(const StagedGraph& graph, const Tiling& tiling,
               std::span<const PathMeasure> measures, const std::filesystem::path& directory)
      : graph_(graph),
        tiling_(tiling),
        measures_(measures),
        by_segment_(directory),
        by_name_(directory) {}

  // Call this first: it gathers the entries of the two indexes.
  Status PutRecords(PutEntry put);
  Status PutSegmentIndex(PutEntry put) { return by_segment_.Drain(put); }
  Status PutNameIndex(PutEntry put) { return by_name_.Drain(put); }

 private:
  template <typename Record>
  Status PutKind(PutEntry put);
  Status PutPaths(PutEntry put);

  Status Index(const v1::Edge& edge);
  Status Index(const v1::Gap& gap);
  Status Index(const v1::Placement& placement);
  Status Index(const v1::Group& group);
  Status Index(const v1::Constraint& constraint);
  Status Index(const v1::Feature& feature);

  SegmentId IdOf(std::string_view name) const {
    return tiling_.Final(graph_.segments.names().Find(name));
  }
  // These add an entry for the current record.
  Status AddBySegment(SegmentRole role, SegmentId segment, Range range = {});
  Status AddByEnds(SegmentRole role, std::string_view first, std::string_view second);
  Status AddByName(NameSpace space, std::string_view name);

  const StagedGraph& graph_;
  const Tiling& tiling_;
  std::span<const PathMeasure> measures_;
  Sorter by_segment_;
  Sorter by_name_;
  uint64_t number_ = 0;  // Of the current record.
};

}  // namespace weft
