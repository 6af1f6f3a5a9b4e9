// A tile's path pieces, with what it takes to turn them into steps.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "storage/encoding/step_table.h"
#include "storage/encoding/tile_pieces.h"
#include "storage/encoding/tile_segments.h"
#include "storage/model/status.h"

namespace weft {

// Pieces still encoded: small, for reading a few of them. Immutable.
struct TileWalks {
  std::shared_ptr<const TileSegments> segments;
  StepTable table;
  TilePieces pieces;

  // Fills `steps`, which has the route's step count.
  Status Decode(uint32_t route, std::span<LocalHandle> steps) const;
  size_t MemoryBytes() const;
};

// Every piece decoded, each distinct route once: for looking at all haplotypes. Immutable.
class TileSteps {
 public:
  static Result<TileSteps> Decode(std::shared_ptr<const TileWalks> walks);

  const TileWalks& walks() const { return *walks_; }
  const TileSegments& segments() const { return *walks_->segments; }
  std::span<const Piece> pieces() const { return walks_->pieces.pieces(); }
  std::span<const LocalHandle> StepsOf(const Piece& piece) const {
    return {steps_.data() + route_starts_[piece.route], piece.step_count};
  }

  size_t MemoryBytes() const;

 private:
  std::shared_ptr<const TileWalks> walks_;
  std::vector<uint64_t> route_starts_;
  std::vector<LocalHandle> steps_;
};

// Consecutive steps of one piece. It refers to memory that it does not own.
struct Stretch {
  const TileWalks* tile = nullptr;
  std::span<const LocalHandle> steps;  // Never empty.
  uint64_t first_step = 0;
  Range offsets;  // As in Piece.
  Entry entry = Entry::kEdge;

  // All of `piece`, whose steps are `steps`.
  static Stretch Of(const TileWalks& tile, const Piece& piece, std::span<const LocalHandle> steps) {
    return {&tile, steps, piece.first_step, piece.offsets, piece.entry};
  }

  uint64_t LengthAt(size_t index) const { return tile->segments->length(steps[index] / 2); }
  // The overlap of a step, other than the first, with the one before it.
  uint64_t OverlapAt(size_t index) const {
    return tile->table.Overlap(steps[index - 1], steps[index]);
  }
  // The steps [begin, end), with their offsets. Requires begin < end <= steps.size().
  Stretch Slice(size_t begin, size_t end) const;
};

}  // namespace weft
