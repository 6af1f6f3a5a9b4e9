// Graphviz. A segment's start is its west side and its end is its east side.
#include "server/export/draw/dot_writer.h"

#include <fmt/core.h>

#include <string>
#include <string_view>

#include "storage/model/edges.h"
#include "storage/read/segment_reader.h"

namespace weft::draw {
namespace {

// Graphviz reads backslashes and HTML entities in a label.
std::string EscapeDot(std::string_view text, bool is_label) {
  std::string escaped;
  for (const char byte : text) {
    if (byte == '"' || byte == '\\') escaped += '\\';
    escaped += byte;
    if (byte == '&' && is_label) escaped += "amp;";
  }
  return escaped;
}

class DotWriter {
 public:
  explicit DotWriter(const ExportJob& job) : job_(job), reader_(job.subgraph.graph()) {}

  Status Write() {
    job_.output.Write("digraph {\n  rankdir=LR;\n  node [shape=box];\n");
    WEFT_TRY(job_.subgraph.ForEachSegment([&](SegmentId id) { return WriteSegment(id); }));
    WEFT_TRY(job_.subgraph.ForEachEdge([&](const v1::Edge& edge) { return WriteEdge(edge); }));
    WEFT_TRY(job_.subgraph.ForEachGap([&](const v1::Gap& gap) { return WriteGap(gap); }));
    job_.output.Write("}\n");
    for (const v1::RecordKind kind :
         {v1::RECORD_KIND_PATH, v1::RECORD_KIND_PLACEMENT, v1::RECORD_KIND_GROUP,
          v1::RECORD_KIND_RELATION, v1::RECORD_KIND_CONSTRAINT, v1::RECORD_KIND_FEATURE,
          v1::RECORD_KIND_MAP, v1::RECORD_KIND_NOTE})
      WEFT_TRY(job_.losses.AddAll(job_.subgraph, kind));
    return job_.output.status();
  }

 private:
  Status WriteSegment(SegmentId id) {
    WEFT_TRY(reader_.Read(id, segment_));
    WEFT_ASSIGN(const bool has_bases, reader_.Has(id, kHasBases));
    job_.output.Print("  \"{}\" [label=\"{}{}\"{}];\n", EscapeDot(segment_.name(), false),
                      EscapeDot(segment_.name(), true),
                      segment_.has_length() ? fmt::format("\\n{} bp", segment_.length()) : "",
                      segment_.placeholder() ? ", style=dashed" : "");
    job_.losses.Add("sequences", has_bases ? 1 : 0);
    job_.losses.Add("qualities", segment_.qualities_size());
    job_.losses.Add("attributes", segment_.attributes_size());
    if (!segment_.placeholder()) job_.written.set_segments(job_.written.segments() + 1);
    return job_.output.status();
  }

  Status WriteEdge(const v1::Edge& edge) {
    const LeadingView view = ViewFromLeader(edge);
    const bool dovetail = edge.kind() == v1::Edge::KIND_DOVETAIL;
    const uint64_t overlap = view.follower_interval.size();
    std::string label = overlap == 0 ? "" : fmt::format(" overlap {}", overlap);
    if (!dovetail) label = edge.kind() == v1::Edge::KIND_CONTAINMENT ? " contains" : " matches";
    WriteConnection(view.leader, view.follower, label, dovetail ? "solid" : "dotted", dovetail);
    job_.losses.Add("edge alignments", overlap > 0 ? 1 : 0);
    job_.losses.Add("attributes", edge.attributes_size());
    job_.written.set_edges(job_.written.edges() + 1);
    return job_.output.status();
  }

  Status WriteGap(const v1::Gap& gap) {
    WriteConnection(gap.first(), gap.second(),
                    gap.has_distance() ? fmt::format(" gap {}", gap.distance()) : " gap", "dashed",
                    /*joins_ends=*/true);
    job_.losses.Add("gap variances", gap.has_variance() ? 1 : 0);
    job_.losses.Add("attributes", gap.attributes_size());
    job_.written.set_gaps(job_.written.gaps() + 1);
    return job_.output.status();
  }

  void WriteConnection(const v1::OrientedSegment& from, const v1::OrientedSegment& to,
                       std::string_view label, std::string_view style, bool joins_ends) const {
    const auto port = [&](bool east) { return !joins_ends ? "" : east ? ":e" : ":w"; };
    job_.output.Print("  \"{}\"{} -> \"{}\"{} [label=\"{}/{}{}\", style={}];\n",
                      EscapeDot(from.name(), false), port(!from.reverse()),
                      EscapeDot(to.name(), false), port(to.reverse()), from.reverse() ? '-' : '+',
                      to.reverse() ? '-' : '+', label, style);
  }

  const ExportJob& job_;
  SegmentReader reader_;
  v1::Segment segment_;
};

}  // namespace
}  // namespace weft::draw

namespace weft {

Status WriteDot(const ExportJob& job) { return draw::DotWriter(job).Write(); }

}  // namespace weft
