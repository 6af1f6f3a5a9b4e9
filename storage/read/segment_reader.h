// Segments and their arcs, by id.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "storage/model/visitor.h"
#include "storage/read/graph.h"

namespace weft {

// Holds on to the last tile and chunks that it read, so nearby ids cost almost nothing. A view or
// span is valid until the next call. Cheap to make; use one for each thread. Ids must be below
// graph.segment_count().
class SegmentReader {
 public:
  explicit SegmentReader(const Graph& graph) : graph_(graph) {}

  Result<std::string_view> Name(SegmentId id);
  Result<uint64_t> Length(SegmentId id);  // 0 if unknown.
  Result<bool> Has(SegmentId id, SegmentFlag flag);
  // The arcs that leave the end of `from`. Those that enter it are the arcs of its flip, flipped.
  Result<std::span<const Arc>> Arcs(Handle from);

  // The forward bases in `range`, clipped to the length, in parts of bounded size. Reads only the
  // chunks that hold them. Visits nothing if the segment has no bases.
  Status ForEachBaseChunk(SegmentId id, Range range, Visitor<std::string_view> visit);
  Status AppendBases(SegmentId id, Range range, std::string& bases);

  // Replaces `segment` with everything but the bases.
  Status Read(SegmentId id, v1::Segment& segment);
  Status ReadWithBases(SegmentId id, v1::Segment& segment);
  // The fast way to the attributes of a segment without the flag kRecordDetails: its tag text.
  Result<std::string_view> Details(SegmentId id);

 private:
  struct Chunk {
    TileId tile = 0;
    uint64_t number = 0;
    std::shared_ptr<const std::string> text;
  };
  using ChunkLoader = Graph::Shared<std::string> (Graph::*)(TileId, uint64_t, Reuse) const;

  // Loads the tile of `id` and gives its index there.
  Result<uint32_t> Locate(SegmentId id);
  Status ForEachChunk(ChunkLoader load, Chunk& held, TileId tile, Range range,
                      Visitor<std::string_view> visit);

  const Graph& graph_;
  std::shared_ptr<const TileSegments> segments_;
  std::shared_ptr<const TileArcs> arcs_;
  Chunk base_chunk_;
  Chunk detail_chunk_;
  uint64_t chunks_read_ = 0;
  std::string details_;
};

}  // namespace weft
