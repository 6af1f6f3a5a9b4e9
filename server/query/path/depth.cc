#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "server/query/layout/nested.h"
#include "server/query/path/loci.h"
#include "server/query/path/placed_steps.h"
#include "server/query/path/queries.h"
#include "server/query/select/region.h"
#include "storage/model/path_names.h"
#include "storage/read/paths.h"

namespace weft::paths {
namespace {

// How often the chosen paths visit each segment, counted a tile at a time.
class VisitCounts {
 public:
  VisitCounts(QueryContext& context, PathFilter filter)
      : context_(context), graph_(context.graph()), filter_(std::move(filter)) {}

  Result<uint64_t> Of(SegmentId segment) {
    constexpr size_t kRememberedTiles = 1024;
    const TileId tile = graph_.TileOf(segment);
    auto found = tiles_.find(tile);
    if (found == tiles_.end()) {
      WEFT_ASSIGN(std::vector<uint64_t> counts, Count(tile));
      if (tiles_.size() == kRememberedTiles) tiles_.clear();
      found = tiles_.emplace(tile, std::move(counts)).first;
    }
    return found->second[graph_.IndexInTile(segment)];
  }

 private:
  Result<std::vector<uint64_t>> Count(TileId tile) {
    std::vector<uint64_t> counts(graph_.SizeOf(tile));
    WEFT_TRY(
        ForEachPieceIn(graph_, tile, filter_, [&](PathId path, const Stretch& piece) -> Status {
          if (graph_.info().stable_paths() != 0) {
            WEFT_ASSIGN(const auto record, ReadPath(graph_, path));
            if (IsStable(*record)) return {};
          }
          for (const LocalHandle step : piece.steps) ++counts[step / 2];
          return context_.Poll();
        }));
    return counts;
  }

  QueryContext& context_;
  const Graph& graph_;
  PathFilter filter_;
  absl::flat_hash_map<TileId, std::vector<uint64_t>> tiles_;
};

// Turns depths, given from left to right, into maximal stretches of one depth.
class DepthTrack {
 public:
  DepthTrack(uint64_t input, const std::string& name, uint64_t begin,
             Visitor<const v1::DepthRow&> emit)
      : emit_(emit), range_{begin, begin} {
    row_.set_input(input);
    row_.mutable_locus()->set_name(name);
  }

  // Gives `depth` to the bases before `end` that have none yet.
  Status ExtendTo(uint64_t end, uint64_t depth) {
    if (end <= range_.end) return {};
    if (depth != row_.depth()) WEFT_TRY(Flush());
    row_.set_depth(depth);
    range_.end = end;
    return {};
  }

  Status Flush() {
    if (range_.size() == 0) return {};
    SetInterval(range_, *row_.mutable_locus()->mutable_interval());
    range_.begin = range_.end;
    return emit_(row_);
  }

 private:
  Visitor<const v1::DepthRow&> emit_;
  Range range_;
  v1::DepthRow row_;
};

Status TrackPath(const Graph& graph, const PathWindow& window, VisitCounts& visits,
                 DepthTrack& track) {
  const uint64_t start = window.record->start();
  WEFT_TRY(
      ForEachStepOver(graph, window.path, window.offsets, [&](const PlacedStep& step) -> Status {
        const Range part = Shifted(Clipped(step.offsets, window.offsets), start);
        WEFT_ASSIGN(const uint64_t depth, visits.Of(step.handle.segment()));
        WEFT_TRY(track.ExtendTo(part.begin, 0));
        return track.ExtendTo(part.end, depth);
      }));
  return track.ExtendTo(start + window.offsets.end, 0);
}

// A sub-contig does not count, but its reads do.
Status TrackReads(QueryContext& context, const SegmentWindow& window, DepthTrack& track) {
  std::map<uint64_t, int64_t> changes;
  WEFT_TRY(ForEachPlacedPiece(context, window, 0, [&](const PlacedPiece& piece) {
    if (piece.has_layout) return Status();
    const Range part = Clipped(piece.position.interval, window.range);
    ++changes[part.begin];
    --changes[part.end];
    return Status();
  }));
  int64_t depth = 0;
  for (const auto& [position, change] : changes) {
    WEFT_TRY(track.ExtendTo(position, static_cast<uint64_t>(depth)));
    depth += change;
  }
  // A segment of unknown length ends with its last read.
  return window.range.end == kMaxCoordinate ? Status() : track.ExtendTo(window.range.end, 0);
}

Status TrackSegment(QueryContext& context, const SegmentWindow& window, VisitCounts& visits,
                    DepthTrack& track) {
  if (context.graph().info().counts().placements() != 0) return TrackReads(context, window, track);
  if (window.range.end == kMaxCoordinate)
    return Status::Unsupported("the segment's length is unknown; give the region an end");
  WEFT_ASSIGN(const uint64_t depth, visits.Of(window.segment));
  return track.ExtendTo(window.range.end, depth);
}

}  // namespace
}  // namespace weft::paths

namespace weft {

Status QueryDepth(QueryContext& context, const v1::DepthRequest& request,
                  Visitor<const v1::DepthRow&> emit) {
  if (request.regions().empty()) return Status::InvalidInput("give at least one region");
  const Graph& graph = context.graph();
  WEFT_ASSIGN(PathFilter filter, PathFilter::Of(graph, request.samples(), request.paths()));
  if (graph.info().counts().paths() == 0 && graph.info().counts().placements() == 0)
    context.Warn("no-paths", "the graph has no paths, walks or placed reads, so all depths are 0");
  paths::VisitCounts visits(context, std::move(filter));
  RegionResolver resolver(context);
  uint64_t input = 0;
  for (const v1::Region& asked : request.regions()) {
    WEFT_ASSIGN(const ResolvedRegion region, resolver.Resolve(asked));
    if (region.segment) {
      paths::DepthTrack track(input, region.name, region.segment->range.begin, emit);
      WEFT_TRY(paths::TrackSegment(context, *region.segment, visits, track));
      WEFT_TRY(track.Flush());
    }
    for (const PathWindow& window : region.paths) {
      paths::DepthTrack track(input, region.name, window.record->start() + window.offsets.begin,
                              emit);
      WEFT_TRY(paths::TrackPath(graph, window, visits, track));
      WEFT_TRY(track.Flush());
    }
    ++input;
  }
  return {};
}

}  // namespace weft
