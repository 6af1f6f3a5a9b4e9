#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "server/export/gfa/dialect.h"
#include "server/export/gfa/tag_writer.h"
#include "server/export/writer.h"

namespace weft::gfa {

// What the lines of one export share: above all, how its segments are named.
class Document {
 public:
  Document(const ExportJob& job, const Dialect& dialect) : job_(job), dialect_(dialect) {}

  const ExportJob& job() const { return job_; }
  const Dialect& dialect() const { return dialect_; }
  const Graph& graph() const { return job_.subgraph.graph(); }
  TagWriter Tags(char line_type) const { return {job_, line_type, dialect_.verbatim}; }

  // The tile of a segment. It is valid until the next call.
  Result<const TileSegments*> TileOf(SegmentId id);
  // Nothing if the length is unknown.
  Result<std::optional<uint64_t>> LengthOf(SegmentId id);
  // Cuts an interval of a segment off at the segment's end. True if that changed it.
  Result<bool> Clamp(const std::string& segment, Range& interval);

  // Settles the name of a segment's S line. Call it before any other line names the segment.
  Status Declare(std::string_view name);

  bool renames_segments() const { return !renamed_.empty(); }
  std::string_view Spelled(std::string_view name) const {
    return renamed_.empty() ? name : LookUp(name);
  }
  // Whether an S line has this name.
  Result<bool> HasSegment(const std::string& name) const;
  // A name for something other than a segment: itself if it is legal or the export is verbatim.
  std::string LegalName(std::string name) const;

  // Writes a tab, the name, a tab and the orientation.
  Status WriteOriented(Handle handle);
  void WriteOriented(std::string_view name, bool reverse) const {
    job_.output.Write('\t', Spelled(name), '\t', reverse ? '-' : '+');
  }
  Status EndLine() const {
    job_.output.Write('\n');
    return job_.output.status();
  }

 private:
  std::string_view LookUp(std::string_view name) const;
  void WarnOfEscape(std::string_view name, std::string_view escaped) const;

  const ExportJob& job_;
  Dialect dialect_;
  std::array<std::shared_ptr<const TileSegments>, 16> tiles_;  // By tile, modulo their count.
  absl::flat_hash_map<std::string, std::string> renamed_;
  absl::flat_hash_set<std::string> new_names_;
  size_t longest_name_ = 0;
};

}  // namespace weft::gfa
