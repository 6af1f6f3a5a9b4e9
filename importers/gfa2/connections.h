#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "storage/model/graph_sink.h"

namespace weft::gfa2 {

// An edge or a gap, crossed in one direction.
struct Crossing {
  Handle from;
  Handle to;
  // From the end of `from` to the start of `to`: minus the overlap, or a gap's distance. The
  // second is for the other strand.
  int64_t distance = 0;
  int64_t turned_distance = 0;
  bool gap = false;
  bool ends_meet = true;  // False for an edge that lies inside a segment.

  Crossing Turned() const {
    return {to.Flipped(), from.Flipped(), turned_distance, distance, gap, ends_meet};
  }
};

// The edges and gaps in a sink, those of earlier imports included, as groups refer to them.
class Connections {
 public:
  struct Named {
    Crossing crossing;  // In the orientation "+".
    bool unique = true;
  };
  // What leads from the end of one oriented segment to the start of another.
  struct Junction {
    uint32_t dovetails = 0;
    uint32_t gaps = 0;
    // That of a dovetail, else of a gap, else of a containment whose ends meet.
    int64_t distance = 0;
    bool distances_differ = false;  // Among its dovetails, or among its gaps.
  };

  // Junctions, which cost memory for each link, are left out unless asked for.
  Status Load(GraphSink& sink, bool with_junctions);

  // An edge hides a gap of the same name.
  const Named* Find(std::string_view name) const;
  const Junction* Between(Handle from, Handle to) const;

 private:
  enum class Joiner : uint8_t { kDovetail, kGap, kContainment };

  Status LoadEdges(GraphSink& sink, bool with_junctions);
  Status LoadGaps(GraphSink& sink, bool with_junctions);
  void Name(const std::string& name, const Crossing& crossing);
  void Join(const Crossing& crossing, Joiner joiner);
  void JoinOneWay(const Crossing& crossing, Joiner joiner);

  absl::flat_hash_map<std::string, Named> named_;
  absl::flat_hash_map<std::pair<Handle, Handle>, Junction> junctions_;
};

}  // namespace weft::gfa2
