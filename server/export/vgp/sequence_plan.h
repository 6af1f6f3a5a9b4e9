// The order and the numbers that a translation gives to segments. Mates must be neighbours, and so
// must the members of a group.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "server/export/vgp/file.h"
#include "server/export/vgp/record_lines.h"
#include "server/export/vgp/sequence_lines.h"

namespace weft::vgp {

// Whether a group line might stand for it.
bool IsGroupOfSequences(const v1::Group& group);

class SequencePlan {
 public:
  // Finds the pairs and groups.
  static Result<SequencePlan> Of(const ExportJob& job);

  // The most specific type of file that holds every segment.
  Result<Type> BestType();
  // Numbers the segments that such a file can hold, and gives its lines to `file`. `job` counts
  // what that leaves out.
  Status Arrange(const ExportJob& job, File& file);

  // The rest require Arrange.
  uint64_t size() const { return size_; }
  uint64_t defined() const { return defined_; }
  // Each segment's number is its id plus one.
  bool in_stored_order() const { return in_stored_order_; }
  // 0 for a segment that is left out.
  uint64_t NumberOf(SegmentId id) const;

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  // All by rank: the index among the subgraph's segments.
  struct Slot {
    uint32_t mate = kNone;
    uint32_t group = kNone;
    uint32_t number = 0;
    bool second = false;  // Of its pair.
  };
  struct PlannedGroup {
    v1::Group record;  // Without members.
    uint32_t first_rank = kNone;
    uint64_t size = 0;
  };

  explicit SequencePlan(const ExportJob& job) : job_(&job) {}

  std::optional<uint32_t> RankOf(SegmentId id) const;
  SegmentId IdOf(uint32_t rank) const { return ids_.empty() ? rank : ids_[rank]; }
  Status FindPairs();
  Status FindGroups();
  Status AddMembers(const v1::Group& group, uint32_t index, SegmentFinder& finder);
  Result<bool> Fits(Type type, uint32_t rank, SegmentReader& reader) const;
  Result<std::vector<uint32_t>> ChooseLeaders(const ExportJob& job, Type type);
  void AddGroupLines(const ExportJob& job, File& file) const;
  Status AddPairTexts(const ExportJob& job, const Style& style, SequenceList& list) const;
  Result<bool> AllHaveQualities() const;

  const ExportJob* job_;
  std::vector<SegmentId> ids_;  // Empty for the whole graph.
  std::vector<Slot> slots_;
  std::vector<PlannedGroup> groups_;
  uint64_t size_ = 0;
  uint64_t defined_ = 0;
  bool in_stored_order_ = false;
};

// Looks up the segments that records name.
class EndFinder {
 public:
  EndFinder(const Graph& graph, const SequencePlan& plan)
      : plan_(plan), finder_(graph), reader_(graph) {}

  Result<End> Of(SegmentId id);
  Result<End> Of(std::string_view name);

 private:
  const SequencePlan& plan_;
  SegmentFinder finder_;
  SegmentReader reader_;
};

}  // namespace weft::vgp
