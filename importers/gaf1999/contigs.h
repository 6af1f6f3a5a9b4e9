// Contigs become segments, with their features and placements.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "importers/gaf1999/id_space.h"
#include "importers/gaf1999/objects.h"
#include "importers/importer.h"
#include "storage/model/gaf_conventions.h"

namespace weft::gaf {

bool IsPathContig(const Contig& contig);

class Contigs {
 public:
  explicit Contigs(const ImportContext& context)
      : context_(context), ids_("contig", context.diagnostics) {}

  // Learns the ids and clips of what the sink already holds.
  Status Restore();
  // Gives the stored segments that have no id the lowest free ones, as an export does.
  void NumberStoredSegments();

  // Takes the id and, unless it is a path or an external read, adds segment and features. Gives
  // the segment. Moves the qualities out of `contig`.
  Result<std::optional<SegmentId>> Define(Contig& contig);

  bool Knows(uint64_t id) const { return id == Reference::kAnonymous || ids_.Find(id) != nullptr; }
  bool KnowsAll(const Layout& layout) const;
  // The segment for an id. An unknown id becomes a placeholder.
  Result<SegmentId> Require(uint64_t id, Location where);

  Status AddLayout(const Contig& contig, SegmentId host);
  // What can be checked only once all is read.
  Status Finish();

  IdSpace& ids() { return ids_; }

 private:
  struct External {
    Location where;
    std::string name;
    std::optional<Range> part;
    bool placed = false;
  };

  Status DefineExternal(const Contig& contig);
  Status DefineSegment(Contig& contig, v1::Segment& segment);
  Status CheckLengths(const Contig& contig, const Pads& pads);
  Status MoveQualities(Contig& contig, const Pads& pads, v1::Segment& segment);
  Status AddFeatures(Contig& contig, SegmentId id);
  Status CheckDelta(const Pads& delta, uint64_t length, Location where);

  Status Place(const Reference& reference, const Pads* delta, const Pads& host,
               v1::Placement& placement);
  Status PlaceExternal(External& read, const Reference& reference, const Pads* delta,
                       const Pads& host, v1::Placement& placement);
  Status FitAndPad(const Reference& reference, const Pads& pads, bool is_delta, uint64_t length,
                   const Clips& clips, const Pads& host, v1::Placement& placement);

  const ImportContext& context_;
  IdSpace ids_;
  std::vector<SegmentId> unnumbered_;
  absl::flat_hash_map<SegmentId, Clips> clips_;
  absl::flat_hash_map<uint64_t, External> externals_;
};

}  // namespace weft::gaf
