#include "server/query/layout/nested.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "storage/read/paths.h"
#include "storage/read/records.h"
#include "storage/read/segment_reader.h"

namespace weft {
namespace {

class LayoutWalker {
 public:
  LayoutWalker(QueryContext& context, Range window, uint32_t max_depth,
               Visitor<const PlacedPiece&> visit)
      : context_(context),
        segments_(context.graph()),
        window_(window),
        max_depth_(max_depth),
        visit_(visit) {}

  // `outer` places `host` on the outermost sequence, and is null if it is that sequence.
  Status WalkLayout(SegmentId host, const Projection* outer, uint32_t depth) {
    const Graph& graph = context_.graph();
    WEFT_ASSIGN(const RecordNumbers numbers,
                FindOverlapping(graph, SegmentRole::kHost, host,
                                outer != nullptr ? outer->ToRead(window_) : window_));
    open_.push_back(host);
    WEFT_TRY(ForEachRecord<v1::Placement>(graph, numbers, [&](uint64_t, const v1::Placement& each) {
      return OfferPlacement(each, outer, depth);
    }));
    open_.pop_back();
    return {};
  }

  Status Offer(PlacedPiece& piece) {
    WEFT_TRY(context_.Poll());
    WEFT_TRY(context_.limits().nesting_depth.Check(piece.depth));
    WEFT_TRY(context_.limits().expansion.Check(++expanded_));
    if (piece.segment) {
      WEFT_ASSIGN(piece.has_layout, HasLayout(context_.graph(), *piece.segment));
    }
    if (Touches(piece.position.interval)) WEFT_TRY(visit_(piece));
    if (!piece.has_layout || piece.depth == max_depth_) return {};
    // Two equal segments may each be placed on the other.
    if (std::find(open_.begin(), open_.end(), *piece.segment) != open_.end()) return {};
    WEFT_ASSIGN(const uint64_t length, segments_.Length(*piece.segment));
    const Projection projection(piece.position, length);
    return WalkLayout(*piece.segment, &projection, piece.depth + 1);
  }

 private:
  Status OfferPlacement(const v1::Placement& placement, const Projection* outer, uint32_t depth) {
    std::optional<Position> position = Position::Of(placement);
    if (outer != nullptr) position = outer->ToHost(*position);
    if (!position) return {};
    PlacedPiece piece{std::move(*position),
                      placement.read(),
                      std::nullopt,
                      placement.segment(),
                      depth,
                      false,
                      &placement};
    if (!placement.external() && !placement.read().empty()) {
      WEFT_ASSIGN(piece.segment, context_.graph().FindSegment(placement.read()));
    }
    return Offer(piece);
  }

  bool Touches(Range interval) const {
    return interval.Overlaps(window_) || (interval.size() == 0 && interval.begin == window_.begin);
  }

  QueryContext& context_;
  SegmentReader segments_;
  Range window_;
  uint32_t max_depth_;
  Visitor<const PlacedPiece&> visit_;
  std::vector<SegmentId> open_;
  uint64_t expanded_ = 0;
};

}  // namespace

Result<bool> HasLayout(const Graph& graph, SegmentId segment) {
  if (graph.info().counts().placements() == 0) return false;
  IndexEntry entry{.role = SegmentRole::kHost, .segment = segment};
  Cursor cursor = graph.store().NewCursor();
  WEFT_ASSIGN(const bool found, cursor.Seek(entry.Key()));
  return found && entry.Parse(cursor.key()) && entry.role == SegmentRole::kHost &&
         entry.segment == segment;
}

Status ForEachPlacedPiece(QueryContext& context, const SegmentWindow& window, uint32_t max_depth,
                          Visitor<const PlacedPiece&> visit) {
  return LayoutWalker(context, window.range, max_depth, visit)
      .WalkLayout(window.segment, nullptr, 1);
}

Status ForEachPlacedPiece(QueryContext& context, const PathWindow& window, uint32_t max_depth,
                          Visitor<const PlacedPiece&> visit) {
  const uint64_t start = window.record->start();
  LayoutWalker walker(context, {start + window.offsets.begin, start + window.offsets.end},
                      max_depth, visit);
  WEFT_ASSIGN(const Range steps, StepsOverlapping(context.graph(), window.path, window.offsets));
  if (steps.size() == 0) return {};
  return ForEachStep(context.graph(), window.path, steps, [&](const Step& step) {
    PlacedPiece piece;
    piece.position.interval = {start + step.offsets.begin, start + step.offsets.end};
    piece.position.reverse = step.handle.reverse();
    piece.position.read_interval = Range{0, step.offsets.size()};
    piece.position.cigar.emplace().Append(step.offsets.size(), 'M');
    piece.read = step.name;
    piece.segment = step.handle.segment();
    piece.parent = window.record->base_name();
    return walker.Offer(piece);
  });
}

}  // namespace weft
