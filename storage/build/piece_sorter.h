// Regroups path pieces, which are cut a path at a time, by tile.
#pragma once

#include <filesystem>
#include <string_view>

#include "storage/build/database_writer.h"
#include "storage/build/sorter.h"
#include "storage/encoding/tile_pieces.h"

namespace weft {

class PieceSorter {
 public:
  explicit PieceSorter(const std::filesystem::path& directory) : sorter_(directory) {}

  // Thread-safe.
  Status Add(TileId tile, const Piece& piece, LocalHandle first, std::string_view choices);
  // Puts the pieces of each tile, even if it has none.
  Status PutAll(TileId tile_count, PutEntry put);

 private:
  Sorter sorter_;
};

}  // namespace weft
