// Makes SOLiD reads of segments that came from any format.
#pragma once

#include <optional>
#include <string_view>

#include "server/export/writer.h"
#include "server/query/select/segment_set.h"
#include "storage/model/colour_code.h"
#include "storage/read/segment_reader.h"

namespace weft::solid {

// Some bases of a segment, to be written as a read.
struct ReadSource {
  SegmentId segment = 0;
  Range bases;  // Not empty, and within the segment.
};

class ReadMaker {
 public:
  explicit ReadMaker(const ExportJob& job)
      : job_(job), graph_(job.subgraph.graph()), segments_(graph_), made_(graph_) {}

  // Nothing if there are no bases to encode.
  Result<std::optional<ReadSource>> SourceOf(const v1::Placement& placement);
  Result<std::optional<ReadSource>> SourceOf(SegmentId segment);

  // Replaces `read` with `source` at position `begin` of reference number `index`, and counts what
  // a line cannot hold of the segment.
  Status Make(const ReadSource& source, const ColourCode& code, uint64_t index, uint64_t begin,
              bool reverse, v1::Placement& read);

  // The segments that were written. A caller may add to them.
  SegmentSet& made() { return made_; }

 private:
  void AddQualities(const ReadSource& source, v1::Placement& read) const;
  void CountLosses(const ReadSource& source, std::string_view bases, const v1::Placement& read);

  const ExportJob& job_;
  const Graph& graph_;
  SegmentReader segments_;
  SegmentSet made_;
  v1::Segment segment_;
};

// `name` with "_" for each blank, control character and any of `forbidden`.
std::string AsOneWord(std::string_view name, std::string_view forbidden = {});
// Counts the attributes that were not derived.
void LoseAttributes(const google::protobuf::RepeatedPtrField<v1::Attribute>& attributes,
                    Losses& losses);

}  // namespace weft::solid
