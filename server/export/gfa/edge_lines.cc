#include <algorithm>
#include <optional>
#include <string>

#include "server/export/gfa/constraint_gaps.h"
#include "server/export/gfa/lines.h"
#include "server/export/gfa/overlaps.h"
#include "storage/model/edges.h"

namespace weft::gfa {
namespace {

class LinkWriter {
 public:
  explicit LinkWriter(Document& document)
      : document_(document),
        job_(document.job()),
        checks_overlaps_(!document.dialect().verbatim &&
                         document.graph().info().overlapping_edges() > 0) {}

  Status Write(const LinkView& link) {
    job_.output.Write('L');
    WEFT_TRY(document_.WriteOriented(link.from));
    WEFT_TRY(document_.WriteOriented(link.to));
    if (link.overlap.empty()) {
      if (!document_.dialect().verbatim) job_.output.Write("\t*");
    } else if (checks_overlaps_) {
      WEFT_TRY(WriteFittingOverlap(link));
    } else {
      job_.output.Write('\t', link.overlap);
    }
    if (!link.tags.empty()) document_.Tags('L').WriteText(link.tags);
    job_.written.set_edges(job_.written.edges() + 1);
    return document_.EndLine();
  }

 private:
  Status WriteFittingOverlap(const LinkView& link) {
    if (link.overlap != overlap_) {
      overlap_ = link.overlap;
      const Cigar cigar = Cigar::Parse(overlap_).value_or(Cigar());
      from_bases_ = cigar.ReferenceLength();
      to_bases_ = cigar.QueryLength();
    }
    WEFT_ASSIGN(const uint64_t from_bases, Clamped(from_bases_, link.from.segment()));
    WEFT_ASSIGN(const uint64_t to_bases, Clamped(to_bases_, link.to.segment()));
    if (from_bases == from_bases_ && to_bases == to_bases_) {
      job_.output.Write('\t', overlap_);
    } else {
      job_.output.Write('\t', FittingCigar(overlap_, from_bases, to_bases, job_.losses).ToString());
    }
    return {};
  }

  Result<uint64_t> Clamped(uint64_t bases, SegmentId id) {
    WEFT_ASSIGN(const std::optional<uint64_t> length, document_.LengthOf(id));
    return std::min(bases, length.value_or(bases));
  }

  Document& document_;
  const ExportJob& job_;
  bool checks_overlaps_;
  // The last overlap checked, and what it takes of each segment.
  std::string overlap_;
  uint64_t from_bases_ = 0;
  uint64_t to_bases_ = 0;
};

// GFA 1 keeps a record's name in a tag.
template <typename Record>
void WriteNameAndTags(const Document& document, const Record& record, TagWriter& tags) {
  tags.Write(record.attributes());
  if (document.dialect().verbatim || record.name().empty()) return;
  const v1::Attribute* id = FindAttribute(record.attributes(), "ID");
  if (id != nullptr && id->value() == record.name()) return;
  if (!tags.Add("ID:Z:" + record.name())) document.job().losses.Add("names of edges and gaps");
}

std::string OverlapOf(const Document& document, const v1::Edge& edge, const LeadingView& view) {
  const uint64_t reference = view.leader_interval.size();
  const uint64_t query = view.follower_interval.size();
  const bool contained = edge.kind() == v1::Edge::KIND_CONTAINMENT;
  const bool as_written = contained && document.dialect().from_gfa;
  if (view.cigar.empty() && (as_written || (reference == query && (contained || query == 0)))) {
    return "*";
  }
  if (as_written && (document.dialect().verbatim ||
                     Cigar::Parse(view.cigar).value_or(Cigar()).ReferenceLength() == reference)) {
    return view.cigar;
  }
  return FittingCigar(view.cigar, reference, query, document.job().losses).ToString();
}

Status WriteEdgeRecord(Document& document, const v1::Edge& edge) {
  const ExportJob& job = document.job();
  const bool verbatim = document.dialect().verbatim;
  const bool dovetail = edge.kind() == v1::Edge::KIND_DOVETAIL;
  // Paths need their derived dovetails. Other derived edges repeat a placement.
  if (!dovetail && edge.derived()) return {};
  if (!dovetail && edge.kind() != v1::Edge::KIND_CONTAINMENT) {
    job.losses.Add("internal edges");
    return {};
  }
  LeadingView view = ViewFromLeader(edge);
  if (!verbatim) {
    WEFT_ASSIGN(const bool leader_cut, document.Clamp(view.leader.name(), view.leader_interval));
    WEFT_ASSIGN(const bool follower_cut,
                document.Clamp(view.follower.name(), view.follower_interval));
    if (leader_cut || follower_cut) job.losses.Add("positions past a segment's end");
  }
  const char type = dovetail ? 'L' : 'C';
  job.output.Write(type);
  document.WriteOriented(view.leader.name(), view.leader.reverse());
  document.WriteOriented(view.follower.name(), view.follower.reverse());
  if (const auto position = FindHint(edge.hints(), kNumbersHint); position && verbatim) {
    job.output.Write('\t', *position);
  } else if (!dovetail) {
    job.output.Write('\t', view.leader_interval.begin);
  }
  if (!(verbatim && FindHint(edge.hints(), kNoOverlapHint))) {
    job.output.Write('\t', OverlapOf(document, edge, view));
  }
  TagWriter tags = document.Tags(type);
  WriteNameAndTags(document, edge, tags);
  job.losses.Add("edge traces", edge.alignment().trace().empty() || edge.derived() ? 0 : 1);
  job.written.set_edges(job.written.edges() + 1);
  return document.EndLine();
}

Status WriteJump(Document& document, const v1::Gap& gap) {
  const ExportJob& job = document.job();
  const bool verbatim = document.dialect().verbatim;
  job.output.Write('J');
  document.WriteOriented(gap.first().name(), gap.first().reverse());
  document.WriteOriented(gap.second().name(), gap.second().reverse());
  if (const auto distance = FindHint(gap.hints(), kNumbersHint); distance && verbatim) {
    job.output.Write('\t', *distance);
  } else if (gap.has_distance()) {
    job.output.Write('\t', gap.distance());
  } else {
    job.output.Write("\t*");
  }
  TagWriter tags = document.Tags('J');
  if (gap.shortcut()) tags.Omit("SC");
  WriteNameAndTags(document, gap, tags);
  if (gap.shortcut() && !verbatim) tags.Add("SC:i:1");
  job.losses.Add("gap variances", gap.variance() == 0 || gap.derived() ? 0 : 1);
  job.written.set_gaps(job.written.gaps() + 1);
  return document.EndLine();
}

}  // namespace

Status WriteEdges(Document& document) {
  const Subgraph& subgraph = document.job().subgraph;
  LinkWriter links(document);
  WEFT_TRY(subgraph.ForEachLink([&](const LinkView& link) { return links.Write(link); }));
  return subgraph.ForEachEdgeRecord(
      [&](const v1::Edge& edge) { return WriteEdgeRecord(document, edge); });
}

Status WriteJumps(Document& document) {
  const ExportJob& job = document.job();
  if (!document.dialect().jumps) {
    WEFT_TRY(job.losses.AddAll(job.subgraph, v1::RECORD_KIND_GAP));
    return job.losses.AddAll(job.subgraph, v1::RECORD_KIND_CONSTRAINT);
  }
  const auto write = [&](const v1::Gap& gap) { return WriteJump(document, gap); };
  WEFT_TRY(job.subgraph.ForEachGap(write));
  return ForEachConstraintGap(job.subgraph, job.losses, write);
}

}  // namespace weft::gfa
