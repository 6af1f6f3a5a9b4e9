#include "server/export/gaf1999/contig_table.h"

#include <algorithm>

#include "storage/model/gaf_conventions.h"

namespace weft::gaf {

Status ContigTable::Survey() {
  return job_.subgraph.ForEachSegment([&](SegmentId segment) { return Add(segment); });
}

Status ContigTable::Add(SegmentId segment) {
  WEFT_TRY(job_.context.Poll());
  v1::Segment record;
  WEFT_TRY(reader_.Read(segment, record));
  WEFT_ASSIGN(const bool visited, reader_.Has(segment, kVisited));
  const std::optional<uint64_t> id = NumberHint(record.hints(), kIdHint);
  Entry& entry = entries_[segment];
  entry.end.length = record.length();
  entry.order = NumberHint(record.hints(), kOrderHint);
  entry.stretches = !record.has_length() && !visited;
  // An id that its source left undefined stays so, except in a cut-out, which must be valid.
  if (id && record.placeholder() && job_.subgraph.whole()) entry.state = State::kWritten;
  if (id) source_ids_.emplace(segment, *id);
  numbering_.Count(id);
  segments_.push_back(segment);
  return {};
}

Result<SegmentId> ContigTable::Enter(std::string_view name, uint64_t extent) {
  WEFT_ASSIGN(const SegmentId segment, job_.subgraph.graph().RequireSegment(name));
  if (!Contains(segment)) WEFT_TRY(Add(segment));
  Entry& entry = entries_[segment];
  if (entry.stretches) entry.end.length = std::max(entry.end.length, extent);
  return segment;
}

void ContigTable::Settle() {
  numbering_.Settle();
  for (const SegmentId segment : segments_) {
    const auto source = source_ids_.find(segment);
    entries_[segment].end.id =
        numbering_.Take(source == source_ids_.end() ? std::nullopt : std::optional(source->second));
  }
  source_ids_.clear();
}

}  // namespace weft::gaf
