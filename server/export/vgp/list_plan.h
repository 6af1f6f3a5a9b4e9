// Paths as lists. One that only follows edges lists their matches, in an .sml file. Any other lists
// joins, in an .sfl file, and so needs a join for each step that has no gap.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "server/export/vgp/connections.h"

namespace weft::vgp {

class ListPlan {
 public:
  // All three must outlive the plan.
  ListPlan(const SequencePlan& sequences, const ConnectionIndex& edges, const ConnectionIndex& gaps)
      : sequences_(sequences), edges_(edges), gaps_(gaps) {}

  Status SortPaths(const ExportJob& job);

  // How many paths such a file gets.
  uint64_t Count(Type type) const;
  uint64_t added_joins() const { return added_joins_.size(); }
  // They follow those of the gaps.
  Status PutAddedJoins(Pass& pass) const;
  // Writes the paths of the pass's type of file.
  Status PutPaths(Pass& pass) const;
  // Counts the paths of a type of file that is not written.
  Status LosePaths(const ExportJob& job, Type type) const;

 private:
  // Why a step needs a join. Only the first makes a gap when it is read back.
  enum class Reason : uint8_t { kUnjoined, kEdge, kOtherOverlap, kOtherDistance };
  struct Junction {
    Handle from;
    Handle to;
    int64_t distance;
    weft::Entry entry;
  };
  using AddedJoin = std::tuple<Reason, Handle, Handle, int64_t>;

  static Status ForEachJunction(const ExportJob& job, const PathRun& run,
                                Visitor<const Junction&> visit);
  Status ForEachRunOf(const ExportJob& job, Type type, Visitor<const PathRun&> visit) const;
  // Nothing if a gap fits.
  std::optional<AddedJoin> JoinNeededFor(const Junction& junction) const;
  uint64_t NumberOf(const Junction& junction, Type type) const;
  Status PutPath(Pass& pass, const PathRun& run) const;

  const SequencePlan& sequences_;
  const ConnectionIndex& edges_;
  const ConnectionIndex& gaps_;
  std::vector<bool> follows_edges_;            // For each run.
  std::map<AddedJoin, uint64_t> added_joins_;  // With their numbers.
};

}  // namespace weft::vgp
