// The order of an export: that of the source, except that definitions come before their uses.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "server/export/gaf1999/contig_table.h"
#include "server/export/gaf1999/contig_writer.h"
#include "server/export/gaf1999/layout_plan.h"
#include "server/export/gaf1999/path_contigs.h"

namespace weft::gaf {

// A segment's contig, or an object that the Schedule holds.
struct ObjectRef {
  static ObjectRef Contig(SegmentId segment) { return {true, segment}; }

  bool is_contig = false;
  uint64_t index = 0;
};
using Needs = std::vector<ObjectRef>;

class Schedule {
 public:
  Schedule(const ExportJob& job, ContigTable& contigs, LayoutPlan& plan, PathContigs& paths)
      : job_(job), contigs_(contigs), plan_(plan), paths_(paths), writer_(job, contigs, plan) {}

  // Holds an object until its turn, or until another needs it. Without an order it has no turn.
  ObjectRef Hold(std::optional<uint64_t> order, std::string text, Needs needs = {});
  void HoldOverlap(uint64_t order, uint64_t id, std::string text, Needs needs);
  void HoldPath(uint64_t order, uint64_t id, const PathRun& run);
  void AddJoins(SegmentId contig, JoinList joins);

  // Each writes what is needed first, and nothing twice.
  Status Write(ObjectRef object);
  Status WriteNow(const std::string& text, const Needs& needs);
  Status WritePath(const PathRun& run, uint64_t id);
  // Writes the contigs and held objects that have an order.
  Status WriteOrdered();

 private:
  struct Held {
    std::string text;
    Needs needs;
    ContigTable::State state = ContigTable::State::kWaiting;
  };
  struct HeldPath {
    uint64_t id;
    PathId path;
    Range steps;
    Range offsets;
  };
  struct Turn {
    uint64_t order;
    ObjectRef object;
    std::optional<size_t> path;  // An index into `held_paths_`, in place of `object`.
  };

  ContigTable::State& StateOf(ObjectRef object);
  std::vector<ObjectRef> NeedsOf(ObjectRef object) const;
  Status Emit(ObjectRef object);
  Status WriteHeldPath(const HeldPath& held);

  const ExportJob& job_;
  ContigTable& contigs_;
  LayoutPlan& plan_;
  PathContigs& paths_;
  ContigWriter writer_;
  std::deque<Held> held_;
  std::vector<HeldPath> held_paths_;
  std::vector<Turn> turns_;
  absl::flat_hash_map<uint64_t, ObjectRef> overlaps_;  // By id.
  absl::flat_hash_map<SegmentId, std::vector<JoinList>> joins_;
};

}  // namespace weft::gaf
