// Where the dashes of an export go: into sequences or into deltas.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/node_hash_map.h>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "server/export/gaf1999/contig_table.h"
#include "server/export/gaf1999/segment_records.h"
#include "server/export/writer.h"
#include "storage/model/gaf_conventions.h"
#include "storage/model/padding.h"

namespace weft::gaf {

// A placement as a line of a layout.
struct LayoutLine {
  std::optional<SegmentId> read;  // Absent for an external read or an anonymous piece.
  Range columns;
  Pads pads;                  // Of the whole forward read.
  std::optional<Range> part;  // The bases that fill the columns, if the alignment is known.
  bool as_read = false;       // The source had this padding.
};

class LayoutPlan {
 public:
  LayoutPlan(const ExportJob& job, ContigTable& contigs);

  // Reads all placements and features, enters their segments and counts their external reads.
  Status Survey();

  // Null if nothing is placed on the segment.
  const Pads* HostPads(SegmentId segment) const;
  std::span<const SegmentId> ReadsOn(SegmentId segment) const;
  // The dashes to write into the segment's sequence.
  Result<Pads> DashesOf(SegmentId segment);
  // Clips that the segment needs besides its own, to tell which part of it is placed.
  std::span<const Range> PlacedParts(SegmentId segment) const;

  // Leaves out the placements that GAF cannot hold, which Survey counted as lost.
  Status ForEachLine(SegmentId host, Visitor<const v1::Placement&, const LayoutLine&> visit);
  // Whether a reader will take the line's part from its width and the read's clips.
  bool IsRecognizable(const LayoutLine& line);
  const SegmentRecords<v1::Feature>& features() const { return features_; }

 private:
  struct Host {
    std::vector<SegmentId> reads;
    Insertions insertions;
    Pads pads;
    bool widened = false;  // `pads` are more than the source had.
  };
  struct Read {
    Clips clips;
    std::vector<Range> placed_parts;
    std::optional<Pads> first_row;  // Only if the padding style changes.
  };

  Status SurveyFeature(const v1::Feature& feature);
  Status SurveyPlacement(const v1::Placement& placement);
  Status SettleHost(SegmentId segment, Host& host);
  void NoteRow(const LayoutLine& line);
  Result<bool> IsWritable(const v1::Placement& placement, SegmentId host);
  Result<LayoutLine> LineOf(const v1::Placement& placement, const Host& host);

  const ExportJob& job_;
  ContigTable& contigs_;
  SegmentReader reader_;
  SegmentRecords<v1::Placement> placements_;
  SegmentRecords<v1::Feature> features_;
  absl::node_hash_map<SegmentId, Host> hosts_;
  absl::flat_hash_map<SegmentId, Read> reads_;
};

}  // namespace weft::gaf
