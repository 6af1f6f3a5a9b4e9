// Where segments lie on every layout and path, however deeply nested.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <compare>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "server/query/context.h"
#include "server/query/layout/projection.h"
#include "storage/read/segment_reader.h"

namespace weft::constraint {

// What things are placed on: a segment with a layout, or a path.
struct Axis {
  bool is_path = false;
  uint32_t id = 0;  // A SegmentId or a PathId.
  friend auto operator<=>(Axis, Axis) = default;
};

struct Site {
  Axis axis;
  Position position;  // On a path, in true coordinates.
};

// Works upwards from the segments, so it reads nothing else of their layouts.
class Locator {
 public:
  explicit Locator(QueryContext& context)
      : context_(context), graph_(context.graph()), segments_(graph_) {}

  // Prepares for these segments, and forgets earlier ones. Many at once share their reads.
  Status Load(std::vector<SegmentId> segments);
  // Ordered by axis, then position. Requires that `segment` was loaded.
  Result<std::vector<Site>> SitesOf(SegmentId segment);
  // A segment on its own axis.
  Result<Site> OwnSite(SegmentId segment);
  Result<std::string> Name(Axis axis);

 private:
  // Both take ascending ids.
  Status LoadPlacements(std::span<const SegmentId> reads, std::vector<SegmentId>& hosts);
  Status LoadSteps(std::span<const SegmentId> segments);
  Status LoadStepsOfTile(TileId tile, const std::vector<bool>& wanted);
  // Adds `site` and the same bases on each axis above it. `below` holds the segments passed.
  Status Climb(const Site& site, std::vector<SegmentId>& below, std::vector<Site>& sites);

  QueryContext& context_;
  const Graph& graph_;
  SegmentReader segments_;
  // Where each loaded segment, and each host above it, is placed directly.
  absl::flat_hash_map<SegmentId, std::vector<Site>> direct_;
};

}  // namespace weft::constraint
