// From a region's text to the bases that it means, by the rules of docs/regions.md.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "server/query/context.h"
#include "weft/v1/common.pb.h"

namespace weft {

// The bases of one path that a region covers.
struct PathWindow {
  PathId path = 0;
  std::shared_ptr<const v1::Path> record;
  Range offsets;  // From the path's first base. Add record->start() for true coordinates.
};

// The bases of one segment that a region covers.
struct SegmentWindow {
  SegmentId segment = 0;
  // Clipped to the length. If that is unknown, as given, or up to kMaxCoordinate.
  Range range;
};

// Has either path windows or a segment window.
struct ResolvedRegion {
  std::string name;               // The base name or segment name that it turned out to mean.
  bool whole = false;             // No range was given.
  std::vector<PathWindow> paths;  // One for each fragment that it touches, by coordinate.
  std::optional<SegmentWindow> segment;
  // As asked, in true coordinates on `name`. An open end is the end of all that `name` covers.
  Range range;
};

// Remembers names, so that many regions on one sequence resolve quickly. Not thread-safe.
class RegionResolver {
 public:
  explicit RegionResolver(QueryContext& context);
  ~RegionResolver();

  // Fails with InvalidInput for bad syntax or an ambiguous name, NotFound for an unknown one and
  // OutOfRange for a range that touches nothing. Each message says how to mend the region.
  Result<ResolvedRegion> Resolve(const v1::Region& region);
  // The same, but a range that touches nothing gives a result without windows.
  Result<ResolvedRegion> ResolveEvenIfEmpty(const v1::Region& region);

 private:
  class Names;
  std::unique_ptr<Names> names_;
};

}  // namespace weft
