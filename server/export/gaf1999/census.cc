#include "server/export/gaf1999/census.h"

#include <absl/container/flat_hash_set.h>

#include <optional>
#include <string>

#include "storage/model/gaf_conventions.h"
#include "storage/model/text.h"

namespace weft::gaf {

std::vector<uint64_t> JoinedIds(const v1::Group& group) {
  std::vector<std::string_view> words;
  SplitWords(FindHint(group.hints(), kIdHint).value_or(""), words);
  std::vector<uint64_t> ids;
  for (const std::string_view word : words) {
    if (const std::optional<uint64_t> id = ParseUnsigned(word)) ids.push_back(*id);
  }
  return ids;
}

Status Census::Take(const ExportJob& job, ContigTable& contigs) {
  WEFT_TRY(CountOverlaps(job, contigs));
  WEFT_TRY(CountRelations(job));
  WEFT_TRY(job.subgraph.ForEachRun([&](const PathRun& run) {
    contigs.numbering().Count(NumberHint(run.record.hints(), kIdHint));
    return job.context.Poll();
  }));
  contigs.Settle();
  overlaps.Settle();
  relations.Settle();
  const bool kept =
      contigs.numbering().keeps_ids() && overlaps.keeps_ids() && relations.keeps_ids();
  if (!kept && job.subgraph.whole()) {
    job.context.Warn("renumbered",
                     "the source's ids have gaps, so the export is numbered anew; a file to append "
                     "must use the source's ids");
  }
  return {};
}

Status Census::CountOverlaps(const ExportJob& job, ContigTable& contigs) {
  WEFT_TRY(job.subgraph.ForEachGroup([&](const v1::Group& group) {
    if (!job.subgraph.whole() || !FindHint(group.hints(), kContigHint)) return Status();
    for (const uint64_t id : JoinedIds(group)) undefined_overlaps.insert(id);
    return Status();
  }));
  WEFT_TRY(job.subgraph.ForEachLink([&](const LinkView&) {
    overlaps.Count(std::nullopt);
    return job.context.Poll();
  }));
  WEFT_TRY(job.subgraph.ForEachEdgeRecord([&](const v1::Edge& edge) {
    const std::optional<uint64_t> id = NumberHint(edge.hints(), kIdHint);
    overlaps.Count(id);
    if (id) undefined_overlaps.erase(*id);
    WEFT_TRY(contigs.Enter(edge.first().name(), edge.first_interval().end()).status());
    WEFT_TRY(contigs.Enter(edge.second().name(), edge.second_interval().end()).status());
    return job.context.Poll();
  }));
  for (const uint64_t id : undefined_overlaps) overlaps.Count(id);
  return {};
}

Status Census::CountRelations(const ExportJob& job) {
  absl::flat_hash_set<std::string> defined;
  WEFT_TRY(job.subgraph.ForEachRelation([&](const v1::Relation& relation) {
    defined.insert(relation.name());
    relations.Count(NumberHint(relation.hints(), kIdHint));
    return job.context.Poll();
  }));
  WEFT_TRY(job.subgraph.ForEachGap([&](const v1::Gap& gap) {
    relations.Count(NumberHint(gap.hints(), kIdHint));
    return job.context.Poll();
  }));
  WEFT_TRY(job.subgraph.ForEachConstraint([&](const v1::Constraint& constraint) {
    const std::optional<uint64_t> id = ParseUnsigned(constraint.relation());
    if (id && job.subgraph.whole() && !defined.contains(constraint.relation()))
      undefined_relations.insert(*id);
    if (constraint.relation().empty() && constraint.pairing() != v1::Constraint::PAIRING_NONE)
      pairings.insert(constraint.pairing());
    return job.context.Poll();
  }));
  for (const uint64_t id : undefined_relations) relations.Count(id);
  for (size_t i = 0; i < pairings.size(); ++i) relations.Count(std::nullopt);
  return {};
}

}  // namespace weft::gaf
