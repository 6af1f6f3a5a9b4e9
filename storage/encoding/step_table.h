// Turns steps inside a tile into the choices made at its forks, and back.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "storage/encoding/tile_arcs.h"
#include "storage/encoding/tile_segments.h"

namespace weft {

// The dovetail arcs with both ends in one tile. A step from a handle with n of them is written as
// the rank of its target, in ceil(log2 n) bits. Immutable.
class StepTable {
 public:
  // A handle and its arcs. Each arc is itself the Fork of its target, so a step is one load.
  struct Fork {
    uint32_t first_arc : 24;
    uint32_t width : 8;
    uint16_t arc_count;
    LocalHandle handle;
  };
  static constexpr uint32_t kNoArc = UINT32_MAX;
  // This many bytes must be readable after the choices given to Decode.
  static constexpr size_t kChoicePadding = 8;

  StepTable() = default;
  explicit StepTable(const TileArcs& arcs);

  Fork ForkAt(LocalHandle handle) const { return forks_[handle]; }

  // The arc from `fork` to `to`, or kNoArc.
  uint32_t FindArc(Fork fork, uint32_t to) const {
    if (fork.arc_count == 0 || fork.arc_count > 2) return SearchArc(fork, to);
    // Which allele comes next cannot be predicted, so it is not chosen by a branch.
    const uint32_t arc =
        fork.first_arc + (static_cast<uint32_t>(arcs_[fork.first_arc].handle != to) & fork.width);
    return arcs_[arc].handle == to ? arc : kNoArc;
  }

  // No arc has an overlap.
  bool blunt() const { return overlaps_.empty(); }
  uint64_t Overlap(uint32_t arc) const { return blunt() ? 0 : overlaps_[arc]; }
  // Requires such an arc.
  uint64_t Overlap(LocalHandle from, LocalHandle to) const {
    return blunt() ? 0 : overlaps_[FindArc(ForkAt(from), to)];
  }

  // Fills `steps` with the walk from `first`. False if the choices do not fit the table.
  [[nodiscard]] bool Decode(LocalHandle first, std::string_view choices,
                            std::span<LocalHandle> steps) const;

  size_t MemoryBytes() const;

 private:
  uint32_t SearchArc(Fork fork, uint32_t to) const;

  std::vector<Fork> forks_;
  std::vector<Fork> arcs_;
  std::vector<uint64_t> overlaps_;
};

}  // namespace weft
