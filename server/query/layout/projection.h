// From a sub-contig's coordinates to those of the sequence that it is placed on.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "storage/model/cigar.h"
#include "storage/model/handle.h"
#include "weft/v1/model.pb.h"

namespace weft {

// Where a read lies on a host.
struct Position {
  Range interval;
  bool reverse = false;
  std::optional<Range> read_interval;  // On the forward read.
  // As in PlacedBases. If set, so is `read_interval`.
  std::optional<Cigar> cigar;
  // `interval` is an estimate: a layout above gave a position but no alignment.
  bool approximate = false;

  static Position Of(const v1::Placement& placement);
};

// One placement as a map from its read to its host. Without a CIGAR, intervals of equal size face
// each other base for base, and others are stretched to fit.
class Projection {
 public:
  // The whole read is taken to be placed unless `outer` names a part.
  Projection(const Position& outer, uint64_t read_length);

  // A range of the forward read that has every base placed in or beside `host`.
  Range ToRead(Range host) const;
  // Composes the two placements. Gives nothing if `inner` lies on a part that is not placed; if it
  // lies partly there, that part is cut off.
  std::optional<Position> ToHost(const Position& inner) const;

 private:
  // Bases that face each other. `read` counts along the host's strand from the placed part's start.
  struct Block {
    uint64_t host;
    uint64_t read;
    uint64_t size;
  };

  static std::vector<Block> BlocksOf(const Cigar& cigar, uint64_t host);
  // The part of `range`, on the forward read, that is placed, in the coordinates of Block::read.
  Range Placed(Range range) const;
  std::vector<Block>::const_iterator BlockFrom(uint64_t read) const;
  Range Span(Range placed) const;
  void ComposeAlignment(const Position& inner, Position& result) const;

  Range interval_;
  Range part_;
  bool reverse_;
  bool stretched_;
  bool approximate_;
  std::vector<Block> blocks_;
};

}  // namespace weft
