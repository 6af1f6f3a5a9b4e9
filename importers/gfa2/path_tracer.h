#pragma once

#include <absl/container/inlined_vector.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "importers/gfa2/connections.h"
#include "importers/importer.h"

namespace weft::gfa2 {

// Turns the members of an ordered group into the steps of a path in the sink, filling in the
// segments and edges that the group implies.
//
// DAF states no orientations, so the tracer follows both that a step can have and writes the
// steps once only one is left. If both fit to the end, the first step is forward.
class PathTracer {
 public:
  // Begins a path.
  PathTracer(const ImportContext& context, const Connections& connections);

  // `reverse` is absent for a member of a DAF group.
  Status AddSegment(SegmentId segment, std::optional<bool> reverse);
  Status AddCrossing(const Crossing& crossing, std::optional<bool> reverse);
  // A nested group starts or ends here, so an edge may be implied next to a listed one.
  void MarkBoundary() { at_boundary_ = true; }
  // Ends the path, unless there is a fault.
  Status End(const v1::Path& path);

  // Why the members make no path. Once it is set, further members are ignored.
  const std::string& fault() const { return fault_; }

 private:
  // One way to have come this far.
  struct Candidate {
    Handle at;
    uint8_t previous = 0;  // Its index among the candidates for the step before.
    uint8_t rank = 0;      // Of the way it started. The lowest wins.
    bool ambiguous = false;
    bool jump = false;
    std::optional<int64_t> distance = std::nullopt;  // If the graph's own may be another.
  };
  using Candidates = absl::InlinedVector<Candidate, 2>;
  using Handles = absl::InlinedVector<Handle, 2>;
  using Crossings = absl::InlinedVector<Crossing, 2>;

  static void Offer(const Candidate& candidate, Candidates& candidates);

  // Steps to one of `targets` over whatever leads there.
  Status StepTo(const Handles& targets, bool oriented);
  Candidates Cross(const Crossings& ways) const;
  Status Push(const Candidates& candidates);
  // Writes the undecided steps that lead to a candidate for the last.
  Status Settle(size_t choice);
  Status Write(const Candidate& step);
  Status Flush();
  std::string Quote(Handle handle) const;

  GraphSink& sink_;
  const Limits& limits_;
  const Connections& connections_;
  std::vector<Candidates> steps_;  // The last written step, if any, then the undecided ones.
  uint64_t written_ = 0;
  uint64_t stated_joins_ = 0;
  std::vector<Candidate> chosen_;
  std::vector<Handle> batch_;
  bool after_crossing_ = false;
  bool at_boundary_ = false;
  std::string fault_;
};

}  // namespace weft::gfa2
