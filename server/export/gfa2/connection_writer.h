#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>

#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "server/export/gfa2/document.h"

namespace weft::gfa2 {

// An edge or gap that leads from one oriented segment to another.
struct Way {
  std::string id;       // Empty for a gap that a group cannot list.
  bool turned = false;  // It is crossed against the orientation of its line.
  bool gap = false;
  int64_t distance = 0;  // Minus the overlap, or a gap's distance.
};

// Writes E, L and G lines, and gives an identifier to each that ordered groups must list: in DAF
// every dovetail, since they are all that orients a path; in GFA 2 those that have a rival.
class ConnectionWriter {
 public:
  ConnectionWriter(Document& document, bool has_paths);

  Status WriteAll();

  // The ways that a group must tell apart. Empty if it need not list any.
  std::span<const Way> Between(Handle from, Handle to) const;
  // Makes a way for a step that has none in the graph. WriteAdded writes it.
  Status Add(Handle from, Handle to, bool gap, int64_t distance);
  Status WriteAdded();

 private:
  using Ends = std::pair<Handle, Handle>;
  struct Added {
    Ends ends;
    Way way;
  };

  // Keeps the identifiers that paths need from taking the names of lines still to come.
  Status SpareNames();
  Status CountRivals();
  bool NeedsId(Ends ends) const;
  Result<std::string> ChooseId(v1::RecordKind kind, const std::string& name, bool needed);
  void Index(Ends ends, Way way, int64_t turned_distance);
  template <typename Record>
  Result<Ends> EndsOf(const Record& record) const;

  Status WriteLink(const LinkView& link);
  Status WriteEdge(v1::Edge& edge, Ends ends, std::string id);
  Status WriteLinkLine(v1::Edge& edge, std::string_view form);
  Status WriteGap(const v1::Gap& gap);
  void WriteEnds(char code, std::string_view id, const v1::OrientedSegment& first,
                 const v1::OrientedSegment& second) const;

  Document& document_;
  const ExportJob& job_;
  bool has_paths_;
  bool from_daf_;
  SegmentReader segments_;
  v1::Edge edge_;
  absl::flat_hash_map<Ends, bool> has_rival_;
  absl::flat_hash_map<Ends, absl::InlinedVector<Way, 1>> ways_;
  std::vector<Added> added_;
};

}  // namespace weft::gfa2
