#include "server/export/gaf1999/gaf_writer.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <map>
#include <optional>
#include <string>
#include <utility>

#include "server/export/gaf1999/census.h"
#include "server/export/gaf1999/schedule.h"
#include "server/export/provenance.h"
#include "storage/model/edges.h"
#include "storage/model/gaf_conventions.h"

namespace weft {
namespace gaf {
namespace {

// Records that were read from GAF are held, so that they can be written in their order. All others
// are written as they are read.
class GafWriter {
 public:
  explicit GafWriter(const ExportJob& job)
      : job_(job),
        subgraph_(job.subgraph),
        contigs_(job),
        plan_(job, contigs_),
        paths_(job, contigs_),
        schedule_(job, contigs_, plan_, paths_) {}

  Status Run() {
    WEFT_TRY(contigs_.Survey());
    WEFT_TRY(plan_.Survey());
    WEFT_TRY(census_.Take(job_, contigs_));
    WEFT_TRY(job_.losses.AddAll(subgraph_, v1::RECORD_KIND_MAP));
    WEFT_TRY(HoldRelations());
    WEFT_TRY(AddRecords(true));
    WEFT_TRY(AddJoins());
    const bool gaf_first = subgraph_.graph().info().source_format() == kFormat;
    if (gaf_first) WEFT_TRY(schedule_.WriteOrdered());
    WEFT_TRY(AddRecords(false));
    if (!gaf_first) WEFT_TRY(schedule_.WriteOrdered());
    return schedule_.WriteNow(ProvenanceText(ExportStep(job_.options)), {});
  }

 private:
  struct RelationRef {
    uint64_t id = 0;
    std::optional<ObjectRef> object;  // Absent if nothing defines it.
  };

  Status HoldRelations() {
    Numbering& ids = census_.relations;
    for (const uint64_t id : census_.undefined_relations)
      relations_[std::to_string(id)] = {ids.Take(id), std::nullopt};
    WEFT_TRY(subgraph_.ForEachRelation([&](const v1::Relation& relation) {
      const uint64_t id = ids.Take(NumberHint(relation.hints(), kIdHint));
      const std::optional<uint64_t> order = NumberHint(relation.hints(), kOrderHint);
      const ObjectRef object = schedule_.Hold(order, RelationText(relation, id, job_.losses));
      relations_[relation.name()] = {id, object};
      if (!order) unordered_relations_.push_back(object);
      job_.written.set_relations(job_.written.relations() + 1);
      return job_.context.Poll();
    }));
    for (const v1::Constraint::Pairing pairing : census_.pairings) {
      const uint64_t id = ids.Take(std::nullopt);
      pairings_[pairing] = {id,
                            schedule_.Hold(std::nullopt, PairingText(pairing, id, job_.losses))};
    }
    return {};
  }

  // Takes either the records that have an order or those that have none.
  Status AddRecords(bool ordered) {
    const auto pass = [&](auto add) {
      return [this, ordered, add](const auto& record) {
        const std::optional<uint64_t> order = NumberHint(record.hints(), kOrderHint);
        WEFT_TRY(job_.context.Poll());
        return order.has_value() == ordered ? (this->*add)(record, order) : Status();
      };
    };
    WEFT_TRY(subgraph_.ForEachNote(pass(&GafWriter::AddNote)));
    if (!ordered) WEFT_TRY(WriteSegmentsAndLinks());
    WEFT_TRY(subgraph_.ForEachEdgeRecord(pass(&GafWriter::AddEdge)));
    if (!ordered) WEFT_TRY(schedule_.WriteNow("", unordered_relations_));
    WEFT_TRY(subgraph_.ForEachGap(pass(&GafWriter::AddGap)));
    WEFT_TRY(subgraph_.ForEachConstraint(pass(&GafWriter::AddConstraint)));
    return subgraph_.ForEachRun([&](const PathRun& run) {
      const std::optional<uint64_t> order = NumberHint(run.record.hints(), kOrderHint);
      if (order.has_value() != ordered) return Status();
      const uint64_t id = contigs_.numbering().Take(NumberHint(run.record.hints(), kIdHint));
      if (!order) return schedule_.WritePath(run, id);
      schedule_.HoldPath(*order, id, run);
      return Status();
    });
  }

  Status WriteSegmentsAndLinks() {
    for (const SegmentId segment : contigs_.segments()) {
      if (!contigs_[segment].order) WEFT_TRY(schedule_.Write(ObjectRef::Contig(segment)));
    }
    SegmentReader reader(subgraph_.graph());
    v1::Edge edge;
    return subgraph_.ForEachLink([&](const LinkView& link) {
      WEFT_TRY(LinkToEdge(reader, link, edge));
      return AddOverlap(edge, link.from.segment(), link.to.segment(), std::nullopt);
    });
  }

  Status Put(std::optional<uint64_t> order, std::string text, Needs needs) {
    if (!order) return schedule_.WriteNow(text, needs);
    schedule_.Hold(order, std::move(text), std::move(needs));
    return {};
  }

  Result<std::pair<SegmentId, SegmentId>> FindEnds(std::string_view first,
                                                   std::string_view second) const {
    WEFT_ASSIGN(const SegmentId a, subgraph_.graph().RequireSegment(first));
    WEFT_ASSIGN(const SegmentId b, subgraph_.graph().RequireSegment(second));
    return std::pair(a, b);
  }

  Status AddNote(const v1::Note& note, std::optional<uint64_t> order) {
    if (note.derived()) return {};
    job_.written.set_notes(job_.written.notes() + 1);
    return Put(order, InfoText(note, job_.losses), {});
  }

  Status AddEdge(const v1::Edge& edge, std::optional<uint64_t> order) {
    WEFT_ASSIGN(const auto ends, FindEnds(edge.first().name(), edge.second().name()));
    return AddOverlap(edge, ends.first, ends.second, order);
  }

  // Other formats let edges share a name. A cut-out is numbered anew, so an id no longer names an
  // unnamed overlap.
  std::string_view NameOverlap(const v1::Edge& edge) {
    const bool fresh = edge.name().empty() || overlap_names_.insert(edge.name()).second;
    if (subgraph_.whole() && FindHint(edge.hints(), kIdHint))
      return StatedName(edge.name(), edge.hints());
    if (fresh) return edge.name();
    job_.losses.Add("repeated names");
    return {};
  }

  Status AddOverlap(const v1::Edge& edge, SegmentId first, SegmentId second,
                    std::optional<uint64_t> order) {
    const std::optional<uint64_t> source_id = NumberHint(edge.hints(), kIdHint);
    const uint64_t id = census_.overlaps.Take(source_id);
    WEFT_ASSIGN(std::string text, OverlapText(edge, NameOverlap(edge), id, contigs_[first].end,
                                              contigs_[second].end, job_));
    if (edge.kind() == v1::Edge::KIND_DOVETAIL) {
      const Handle a(first, edge.first().reverse());
      const Handle b(second, edge.second().reverse());
      const uint64_t on_a = ToRange(edge.first_interval()).size();
      const uint64_t on_b = ToRange(edge.second_interval()).size();
      if (edge.second_leads()) {
        paths_.NoteOverlap(b, a, on_b, on_a, id);
      } else {
        paths_.NoteOverlap(a, b, on_a, on_b, id);
      }
    }
    job_.written.set_edges(job_.written.edges() + 1);
    Needs needs = {ObjectRef::Contig(first), ObjectRef::Contig(second)};
    if (!order) return schedule_.WriteNow(text, needs);
    if (source_id) overlap_ids_.emplace(*source_id, id);
    schedule_.HoldOverlap(*order, id, std::move(text), std::move(needs));
    return {};
  }

  Status AddGap(const v1::Gap& gap, std::optional<uint64_t> order) {
    WEFT_ASSIGN(const auto ends, FindEnds(gap.first().name(), gap.second().name()));
    const uint64_t id = census_.relations.Take(NumberHint(gap.hints(), kIdHint));
    job_.written.set_gaps(job_.written.gaps() + 1);
    return Put(order,
               GapText(gap, id, contigs_[ends.first].end, contigs_[ends.second].end, job_.losses),
               {ObjectRef::Contig(ends.first), ObjectRef::Contig(ends.second)});
  }

  const RelationRef* RelationOf(const v1::Constraint& constraint) const {
    const auto named = relations_.find(constraint.relation());
    if (named != relations_.end()) return &named->second;
    const auto paired = pairings_.find(constraint.pairing());
    return paired != pairings_.end() ? &paired->second : nullptr;
  }

  Status AddConstraint(const v1::Constraint& constraint, std::optional<uint64_t> order) {
    const RelationRef* relation = RelationOf(constraint);
    if (relation == nullptr) {
      job_.losses.Add("constraints", constraint.derived() ? 0 : 1);
      return {};
    }
    WEFT_ASSIGN(const auto ends, FindEnds(constraint.first(), constraint.second()));
    Needs needs = {ObjectRef::Contig(ends.first), ObjectRef::Contig(ends.second)};
    if (relation->object) needs.push_back(*relation->object);
    job_.written.set_constraints(job_.written.constraints() + 1);
    return Put(order,
               ConstraintText(constraint, contigs_[ends.first].end, contigs_[ends.second].end,
                              relation->id, job_.losses),
               std::move(needs));
  }

  Status AddJoins() {
    for (const uint64_t id : census_.undefined_overlaps)
      overlap_ids_.emplace(id, census_.overlaps.Take(id));
    return subgraph_.ForEachGroup([&](const v1::Group& group) {
      std::optional<SegmentId> contig;
      if (const std::optional<std::string_view> name = FindHint(group.hints(), kContigHint)) {
        WEFT_ASSIGN(contig, subgraph_.graph().FindSegment(*name));
      }
      if (!contig || !contigs_.Contains(*contig)) {
        job_.losses.Add("groups", group.derived() || group.has_path() ? 0 : 1);
        return Status();
      }
      JoinList joins{std::string(TypeOf(group.hints())), {}};
      for (const uint64_t source_id : JoinedIds(group)) {
        if (const auto id = overlap_ids_.find(source_id); id != overlap_ids_.end())
          joins.overlaps.push_back(id->second);
      }
      schedule_.AddJoins(*contig, std::move(joins));
      return Status();
    });
  }

  const ExportJob& job_;
  const Subgraph& subgraph_;
  ContigTable contigs_;
  LayoutPlan plan_;
  PathContigs paths_;
  Schedule schedule_;
  Census census_;
  absl::flat_hash_map<uint64_t, uint64_t> overlap_ids_;  // By the id in the source.
  absl::flat_hash_set<std::string> overlap_names_;
  absl::flat_hash_map<std::string, RelationRef> relations_;
  std::map<v1::Constraint::Pairing, RelationRef> pairings_;
  Needs unordered_relations_;
};

}  // namespace
}  // namespace gaf

Status WriteGaf(const ExportJob& job) { return gaf::GafWriter(job).Run(); }

}  // namespace weft
