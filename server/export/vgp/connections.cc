#include "server/export/vgp/connections.h"

#include "server/export/vgp/record_lines.h"
#include "storage/model/edges.h"

namespace weft::vgp {
namespace {

// Visits each edge to write, with its two segments. Paths need their derived dovetails; other
// derived edges repeat a placement.
Status ForEachMatch(const ExportJob& job, Visitor<const v1::Edge&, SegmentId, SegmentId> visit) {
  const Graph& graph = job.subgraph.graph();
  SegmentReader reader(graph);
  v1::Edge edge;
  WEFT_TRY(job.subgraph.ForEachLink([&](const LinkView& link) -> Status {
    WEFT_TRY(LinkToEdge(reader, link, edge));
    return visit(edge, link.from.segment(), link.to.segment());
  }));
  SegmentFinder firsts(graph);
  SegmentFinder seconds(graph);
  return job.subgraph.ForEachEdgeRecord([&](const v1::Edge& record) -> Status {
    if (record.derived() && record.kind() != v1::Edge::KIND_DOVETAIL) return {};
    WEFT_ASSIGN(const SegmentId first, firsts.Find(record.first().name()));
    WEFT_ASSIGN(const SegmentId second, seconds.Find(record.second().name()));
    return visit(record, first, second);
  });
}

}  // namespace

Result<ConnectionIndex> ConnectionIndex::OfEdges(const ExportJob& job, bool searchable) {
  ConnectionIndex index;
  WEFT_TRY(ForEachMatch(job, [&](const v1::Edge& edge, SegmentId first, SegmentId second) {
    ++index.size_;
    if (searchable) index.AddName(edge.name());
    if (searchable && edge.kind() == v1::Edge::KIND_DOVETAIL) {
      const LeadingView view = ViewFromLeader(edge);
      if (edge.second_leads()) std::swap(first, second);
      index.Add({first, view.leader.reverse()}, {second, view.follower.reverse()},
                -static_cast<int64_t>(view.follower_interval.size()),
                -static_cast<int64_t>(view.leader_interval.size()));
    }
    return job.context.Poll();
  }));
  return index;
}

Result<ConnectionIndex> ConnectionIndex::OfGaps(const ExportJob& job) {
  ConnectionIndex index;
  SegmentFinder finder(job.subgraph.graph());
  WEFT_TRY(job.subgraph.ForEachGap([&](const v1::Gap& gap) -> Status {
    ++index.size_;
    WEFT_ASSIGN(const SegmentId first, finder.Find(gap.first().name()));
    WEFT_ASSIGN(const SegmentId second, finder.Find(gap.second().name()));
    index.AddName(gap.name());
    index.Add({first, gap.first().reverse()}, {second, gap.second().reverse()}, gap.distance(),
              gap.distance());
    return job.context.Poll();
  }));
  return index;
}

void ConnectionIndex::Add(Handle from, Handle to, int64_t distance, int64_t distance_back) {
  Entry& entry = by_ends_[{from, to}];
  if (entry.number == 0 || entry.flipped) entry = {size_, distance, false};
  by_ends_.try_emplace({to.Flipped(), from.Flipped()}, Entry{size_, distance_back, true});
}

void ConnectionIndex::AddName(const std::string& name) {
  if (name.empty()) return;
  if (const auto [entry, added] = by_name_.try_emplace(name, size_); !added) entry->second = 0;
}

const ConnectionIndex::Entry* ConnectionIndex::Between(Handle from, Handle to) const {
  const auto found = by_ends_.find({from, to});
  return found == by_ends_.end() ? nullptr : &found->second;
}

uint64_t ConnectionIndex::NumberOf(const std::string& name) const {
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? 0 : found->second;
}

Status PutEdges(Pass& pass, const SequencePlan& plan) {
  EndFinder ends(pass.job().subgraph.graph(), plan);
  return ForEachMatch(pass.job(),
                      [&](const v1::Edge& edge, SegmentId first, SegmentId second) -> Status {
                        WEFT_ASSIGN(const End a, ends.Of(first));
                        WEFT_ASSIGN(const End b, ends.Of(second));
                        return PutMatch(pass, edge, a, b);
                      });
}

Status PutGaps(Pass& pass, const SequencePlan& plan) {
  EndFinder ends(pass.job().subgraph.graph(), plan);
  return pass.job().subgraph.ForEachGap([&](const v1::Gap& gap) -> Status {
    WEFT_ASSIGN(const End a, ends.Of(gap.first().name()));
    WEFT_ASSIGN(const End b, ends.Of(gap.second().name()));
    return PutJoin(pass, gap, a.number, b.number);
  });
}

}  // namespace weft::vgp
