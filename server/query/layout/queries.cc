#include "server/query/layout/queries.h"

#include <fmt/core.h>

#include <vector>

#include "server/query/layout/window.h"
#include "storage/model/text.h"
#include "storage/read/segment_reader.h"

namespace weft {
namespace {

Result<std::vector<layout::Window>> WindowsOf(QueryContext& context,
                                              const v1::LayoutRequest& request, uint32_t index,
                                              const ResolvedRegion& region) {
  std::vector<layout::Window> windows;
  windows.reserve(region.paths.size() + 1);
  for (const PathWindow& path : region.paths) {
    const uint64_t start = path.record->start();
    const Range range{start + path.offsets.begin, start + path.offsets.end};
    windows.push_back({request, index, path.record->base_name(), range, 0, &path});
  }
  if (region.segment) {
    Range range = region.segment->range;
    WEFT_ASSIGN(const uint64_t length,
                SegmentReader(context.graph()).Length(region.segment->segment));
    if (region.whole || (length > 0 && range.end >= length)) range.end = kMaxCoordinate;
    windows.push_back({request, index, region.name, range, region.segment->segment, nullptr});
  }
  return windows;
}

}  // namespace

Status QueryLayout(QueryContext& context, const v1::LayoutRequest& request,
                   Visitor<const v1::LayoutRow&> emit) {
  if (request.regions().empty()) return Status::InvalidInput("layout needs at least one region");
  RegionResolver resolver(context);
  for (int index = 0; index < request.regions_size(); ++index) {
    WEFT_ASSIGN(const ResolvedRegion region, resolver.Resolve(request.regions(index)));
    WEFT_ASSIGN(const std::vector<layout::Window> windows,
                WindowsOf(context, request, index, region));
    uint64_t pieces = 0;
    for (const layout::Window& window : windows) {
      WEFT_ASSIGN(const uint64_t found, request.alignment()
                                            ? layout::AlignPieces(context, window, emit)
                                            : layout::ListPieces(context, window, emit));
      pieces += found;
    }
    if (pieces == 0) {
      context.Warn("nothing-placed",
                   fmt::format("nothing is placed on that part of \"{}\"", Excerpt(region.name)));
    }
  }
  return {};
}

}  // namespace weft
