// The pieces of all paths inside one tile.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "storage/encoding/tile_segments.h"
#include "storage/model/handle.h"
#include "storage/model/status.h"

namespace weft {

// How a step is reached from the one before.
enum class Entry : uint8_t {
  kStart,  // It is the path's first.
  kEdge,
  kGap,
  kUnlinked,  // The graph has no edge there.
};

// Longer runs are split, which bounds the work of reading any one step.
inline constexpr uint32_t kMaxPieceSteps = 1 << 14;

// A run of one path's steps inside one tile, each reached over a dovetail with its usual overlap.
struct Piece {
  PathId path = 0;
  uint32_t step_count = 0;
  uint64_t first_step = 0;  // Its number on the path, from 0.
  // From the first step's start to the last one's end, counted from the path's first base. Neither
  // the starts nor the ends of a path's steps ever decrease.
  Range offsets;
  uint32_t route = 0;  // Pieces of a tile with the same route have the same steps.
  Entry entry = Entry::kStart;

  uint64_t end_step() const { return first_step + step_count; }
};

// Immutable.
class TilePieces {
 public:
  // Steps as a StepTable reads them.
  struct Route {
    LocalHandle first = 0;
    uint32_t step_count = 0;
    std::string_view choices;
  };

  class Encoder {
   public:
    // Add in order of path, then step. `piece.route` is ignored.
    void Add(const Piece& piece, LocalHandle first, std::string_view choices);
    std::string Finish() const;

   private:
    absl::flat_hash_map<std::string, uint32_t> route_numbers_;
    Piece previous_;
    uint64_t piece_count_ = 0;
    std::string paths_;
    std::string positions_;
    std::string routes_;
    std::string choices_;
  };

  static Result<TilePieces> Decode(std::string_view value, uint32_t segment_count);

  // Ordered by path, then step.
  std::span<const Piece> pieces() const { return pieces_; }
  std::span<const Piece> PiecesOf(PathId path) const;
  // The piece that holds a step of a path, or null.
  const Piece* Find(PathId path, uint64_t step) const;

  uint32_t route_count() const { return static_cast<uint32_t>(routes_.size()); }
  Route route(uint32_t number) const;

  size_t MemoryBytes() const;

 private:
  struct StoredRoute {
    uint64_t choices_begin;
    uint64_t length;
    uint32_t choice_bytes;
    uint16_t step_count;
    LocalHandle first;
  };

  std::vector<Piece> pieces_;
  std::vector<StoredRoute> routes_;
  std::string choices_;
};

}  // namespace weft
