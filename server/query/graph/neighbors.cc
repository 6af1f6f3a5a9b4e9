#include <algorithm>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "server/query/graph/queries.h"
#include "server/query/graph/row_parts.h"
#include "server/query/graph/walking.h"
#include "storage/model/cigar.h"
#include "storage/model/edges.h"
#include "storage/read/edge_reader.h"
#include "storage/read/records.h"

namespace weft::topology {
namespace {

using Neighbor = v1::NeighborsRow;

bool CanBeWalked(const Neighbor& row) {
  return row.kind() == Neighbor::KIND_DOVETAIL || row.kind() == Neighbor::KIND_GAP;
}

// The same connection, read along the other strand.
void FlipStrands(Neighbor& row) {
  row.mutable_segment()->set_reverse(!row.segment().reverse());
  row.mutable_neighbor()->set_reverse(!row.neighbor().reverse());
  if (const auto cigar = Cigar::Parse(row.cigar())) row.set_cigar(cigar->Reversed().ToString());
}

// The same connection, seen from the other segment. The distance is left to the caller.
Neighbor FromOtherEnd(Neighbor row) {
  row.mutable_segment()->Swap(row.mutable_neighbor());
  if (const auto cigar = Cigar::Parse(row.cigar())) row.set_cigar(cigar->Swapped().ToString());
  if (row.kind() == Neighbor::KIND_CONTAINS) row.set_kind(Neighbor::KIND_CONTAINED);
  if (CanBeWalked(row)) FlipStrands(row);
  return row;
}

auto SortKey(const Neighbor& row) {
  return std::tuple<bool, bool, int, const std::string&, bool, int64_t, const std::string&,
                    const std::string&>(!CanBeWalked(row), row.segment().reverse(), row.kind(),
                                        row.neighbor().name(), row.neighbor().reverse(),
                                        row.distance(), row.cigar(), row.name());
}

// Collects the rows of one segment.
class NeighborList {
 public:
  NeighborList(std::string_view name, std::optional<bool> reverse)
      : name_(name), reverse_(reverse) {}

  void Add(const v1::Edge& edge) {
    const LeadingView view = ViewFromLeader(edge);
    Neighbor forth;
    *forth.mutable_segment() = view.leader;
    *forth.mutable_neighbor() = view.follower;
    forth.set_cigar(view.cigar);
    forth.set_name(edge.name());
    forth.set_kind(edge.kind() == v1::Edge::KIND_DOVETAIL      ? Neighbor::KIND_DOVETAIL
                   : edge.kind() == v1::Edge::KIND_CONTAINMENT ? Neighbor::KIND_CONTAINS
                                                               : Neighbor::KIND_INTERNAL);
    Neighbor back = FromOtherEnd(forth);
    if (CanBeWalked(forth)) {
      forth.set_distance(-static_cast<int64_t>(view.follower_interval.size()));
      back.set_distance(-static_cast<int64_t>(view.leader_interval.size()));
    }
    AddBothWays(std::move(forth), std::move(back));
  }

  void Add(const v1::Gap& gap) {
    Neighbor forth;
    *forth.mutable_segment() = gap.first();
    *forth.mutable_neighbor() = gap.second();
    forth.set_name(gap.name());
    forth.set_kind(Neighbor::KIND_GAP);
    if (gap.has_distance()) forth.set_distance(gap.distance());
    Neighbor back = FromOtherEnd(forth);
    AddBothWays(std::move(forth), std::move(back));
  }

  // Files often state a link from both of its ends. It is one neighbour all the same.
  std::vector<Neighbor> Finish() && {
    std::ranges::sort(rows_, {}, SortKey);
    const auto repeats = std::ranges::unique(rows_, {}, SortKey);
    rows_.erase(repeats.begin(), repeats.end());
    return std::move(rows_);
  }

 private:
  void AddBothWays(Neighbor forth, Neighbor back) {
    const bool hairpin = CanBeWalked(forth) && forth.segment().name() == forth.neighbor().name() &&
                         forth.segment().reverse() != forth.neighbor().reverse();
    AddIfAsked(std::move(forth));
    if (!hairpin) AddIfAsked(std::move(back));
  }

  void AddIfAsked(Neighbor row) {
    if (row.segment().name() != name_) return;
    if (reverse_ && (!CanBeWalked(row) || row.segment().reverse() != *reverse_)) return;
    if (!CanBeWalked(row) && row.segment().reverse()) FlipStrands(row);
    rows_.push_back(std::move(row));
  }

  std::string name_;
  std::optional<bool> reverse_;
  std::vector<Neighbor> rows_;
};

Result<std::vector<Neighbor>> FindNeighbors(const Graph& graph, SegmentReader& reader,
                                            const SegmentChoice& choice) {
  WEFT_ASSIGN(const std::string_view name, reader.Name(choice.segment));
  NeighborList list(name, choice.reverse);
  WEFT_TRY(ForEachEdgeAt(graph, choice.segment, [&](const v1::Edge& edge) {
    list.Add(edge);
    return Status();
  }));
  if (RecordCount(graph, v1::RECORD_KIND_GAP) > 0) {
    WEFT_ASSIGN(const RecordNumbers gaps,
                FindBySegments(graph, SegmentRole::kGap, {&choice.segment, 1}));
    WEFT_TRY(ForEachRecord<v1::Gap>(graph, gaps, [&](uint64_t, const v1::Gap& gap) {
      list.Add(gap);
      return Status();
    }));
  }
  return std::move(list).Finish();
}

}  // namespace
}  // namespace weft::topology

namespace weft {

Status QueryNeighbors(QueryContext& context, const v1::NeighborsRequest& request,
                      Visitor<const v1::NeighborsRow&> emit) {
  using namespace topology;
  if (request.segments().empty()) return Status::InvalidInput("name at least one segment");
  const Graph& graph = context.graph();
  SegmentReader reader(graph);
  for (int input = 0; input < request.segments_size(); ++input) {
    WEFT_TRY(context.Poll());
    WEFT_ASSIGN(const SegmentChoice choice, ChooseSegment(graph, request.segments(input)));
    WEFT_ASSIGN(std::vector<Neighbor> rows, FindNeighbors(graph, reader, choice));
    for (Neighbor& row : rows) {
      WEFT_ASSIGN(const SegmentId id, graph.RequireSegment(row.neighbor().name()));
      WEFT_ASSIGN(const uint64_t length, reader.Length(id));
      row.set_neighbor_length(length);
      row.set_input(input);
      WEFT_TRY(EmitRow(row, emit));
    }
  }
  return {};
}

}  // namespace weft
