// Turns spooled paths into pieces and their index.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "storage/build/piece_sorter.h"
#include "storage/build/stated_joins.h"
#include "storage/build/topology.h"
#include "storage/encoding/path_index.h"

namespace weft {

// What cutting a path found out about it. Ids are final.
struct PathMeasure {
  using Junction = std::pair<Handle, Handle>;

  uint64_t length = 0;
  uint64_t jumps = 0;
  // The first of each.
  std::optional<SegmentId> undefined_segment;
  std::optional<Junction> missing_edge;
  std::optional<Junction> missing_gap;
};

// Use one for each thread.
class PieceCutter {
 public:
  // What the cutters share.
  struct Workshop {
    const StagedGraph& graph;
    const Tiling& tiling;
    Topology& topology;
    PieceSorter& pieces;
    Sorter& index;  // Takes the entries of the family kPathIndex.
    const DatabaseWriter& database;
  };

  explicit PieceCutter(const Workshop& shop);

  // Fails with OutOfRange if the path's length reaches kMaxCoordinate.
  Result<PathMeasure> Cut(PathId path);

 private:
  // The piece being cut. A plain struct, so that the inner loop can keep it in registers.
  struct Progress {
    const StepTable* table = nullptr;
    uint32_t first_handle = 0;
    StepTable::Fork fork{};
    uint32_t step_count = 0;
    uint64_t end = 0;
    // Choices: whole words are in choices_.
    uint64_t bits = 0;
    uint32_t bit_count = 0;
    uint32_t word_count = 0;
  };

  Status CutFrame(std::string_view frame);
  // `steps` have their final ids.
  template <bool kStatedJoins>
  Status CutSteps(std::span<const Handle> steps);
  // Adds `step` to the piece if it can be, over an arc with the `stated` distance if there is one.
  bool Extend(Progress& progress, Handle step, std::optional<int64_t> stated);
  void NoteFirstVisit(SegmentId id);
  Status StartPiece(Handle step);
  // How `to` is reached, and how far after the end of `from` it starts.
  std::pair<Entry, int64_t> Join(Handle from, Handle to);
  Status ClosePiece();
  Status CloseLeaf();

  Workshop shop_;
  SpoolReader frames_;
  StatedJoins joins_;
  const SpooledPath* path_ = nullptr;
  PathMeasure measure_;
  int64_t last_staged_ = 0;
  bool jumping_ = false;
  Piece piece_;
  LocalHandle piece_first_ = 0;
  Progress progress_;
  std::vector<uint32_t> choices_;
  std::vector<PathSpan> leaf_;
  std::vector<PathSpan> directory_;
};

}  // namespace weft
