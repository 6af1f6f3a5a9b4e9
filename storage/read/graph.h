// A stored graph, open for reading.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "storage/encoding/tile_arcs.h"
#include "storage/encoding/tile_links.h"
#include "storage/encoding/tile_segments.h"
#include "storage/model/handle.h"
#include "storage/model/status.h"
#include "storage/read/store.h"
#include "storage/read/tile_walks.h"
#include "weft/v1/model.pb.h"

namespace weft {

// Reads tiles through the shared cache. Most code uses it through segment_reader.h, paths.h and
// records.h. Any read may fail with DataLoss. Safe to call from many threads.
class Graph {
 public:
  template <typename T>
  using Shared = Result<std::shared_ptr<const T>>;

  // Opens a directory that GraphBuilder wrote, and every file in it, so that the directory may be
  // removed while the graph is in use. Fails with Unsupported for a newer format version.
  static Shared<Graph> Open(const std::filesystem::path& directory,
                            std::shared_ptr<ReadCache> cache);

  const v1::GraphInfo& info() const { return info_; }
  const Store& store() const { return *store_; }

  // Placeholders and stable sequences have ids too.
  SegmentId segment_count() const { return segment_count_; }
  PathId path_count() const {
    return static_cast<PathId>(info_.counts().paths() + info_.stable_paths());
  }
  TileId tile_count() const { return segment_count_ == 0 ? 0 : TileOf(segment_count_ - 1) + 1; }

  TileId TileOf(SegmentId id) const { return id >> tile_shift_; }
  uint32_t IndexInTile(SegmentId id) const { return id - FirstOf(TileOf(id)); }
  SegmentId FirstOf(TileId tile) const { return tile << tile_shift_; }
  uint32_t SizeOf(TileId tile) const {
    return std::min(info_.tile_segments(), segment_count_ - FirstOf(tile));
  }

  Shared<TileSegments> Segments(TileId tile) const;
  Shared<TileLinks> Links(TileId tile) const;
  Shared<TileArcs> Arcs(TileId tile) const;
  Shared<TileWalks> Walks(TileId tile) const;
  Shared<TileSteps> Steps(TileId tile) const;
  // One chunk of a tile's bases, as letters, or of its details.
  Shared<std::string> BaseChunk(TileId tile, uint64_t chunk, Reuse reuse) const;
  Shared<std::string> DetailChunk(TileId tile, uint64_t chunk, Reuse reuse) const;

  Result<std::optional<SegmentId>> FindSegment(std::string_view name) const;
  // The same, failing with a NotFound that offers similar names.
  Result<SegmentId> RequireSegment(std::string_view name) const;
  // Some names that sort near `name`, to offer in an error.
  Result<std::vector<std::string>> SegmentNamesNear(std::string_view name) const;

 private:
  Graph(std::unique_ptr<Store> store, v1::GraphInfo info);

  Status CheckTile(TileId tile) const;

  std::unique_ptr<Store> store_;
  v1::GraphInfo info_;
  SegmentId segment_count_;
  uint32_t tile_shift_;
};

}  // namespace weft
