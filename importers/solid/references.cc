#include "importers/solid/references.h"

#include <algorithm>

#include "storage/model/solid_read.h"
#include "storage/model/text.h"

namespace weft::solid {

References::References(const ImportContext& context, const Metadata& metadata)
    : sink_(context.sink), diagnostics_(context.diagnostics), metadata_(metadata) {
  for (const v1::Source& source : sink_.sources()) {
    if (source.format() != "fasta" && source.format() != kFormat) continue;
    std::vector<Range>& ranges = source.format() == kFormat ? unmarked_ : fasta_records_;
    for (const v1::Source::Span& span : source.spans()) {
      if (span.kind() != v1::RECORD_KIND_SEGMENT) continue;
      ranges.push_back({span.first(), span.first() + span.count()});
    }
  }
  unmarked_.push_back({sink_.Count(v1::RECORD_KIND_SEGMENT), UINT64_MAX});
}

Result<SegmentId> References::Resolve(uint64_t index) {
  if (const auto known = resolved_.find(index); known != resolved_.end()) return known->second;
  // Before any read can take one of their names.
  if (resolved_.empty()) {
    for (const auto& [number, contig] : metadata_.contigs) {
      WEFT_ASSIGN(resolved_[number], Define(contig.name, contig.length));
    }
    if (!resolved_.empty()) return Resolve(index);
  }
  WEFT_ASSIGN(const SegmentId id, Choose(index));
  resolved_.emplace(index, id);
  return id;
}

Result<SegmentId> References::Choose(uint64_t index) {
  std::optional<SegmentId> named = sink_.Find(metadata_.reference_name);
  if (named) {
    WEFT_ASSIGN(const bool is_read, IsRead(*named));
    if (is_read || !sink_.IsDefined(*named)) named.reset();
  }
  if (named && index == 1) return *named;
  if (!fasta_records_.empty()) return FromFasta(index, named);
  const std::string name =
      metadata_.reference_name.empty() ? "reference" : metadata_.reference_name;
  return Define(index == 1 ? name : fmt::format("{}_{}", name, index), std::nullopt);
}

Result<SegmentId> References::FromFasta(uint64_t index, std::optional<SegmentId> named) {
  if (named && *named != sink_.SegmentAt(fasta_records_.front().begin)) {
    return diagnostics_.Error(
        "i={} is ambiguous, since ##Type names \"{}\", which is not the first FASTA record", index,
        Excerpt(metadata_.reference_name));
  }
  uint64_t before = 0;
  for (const Range records : fasta_records_) {
    if (index - before <= records.size())
      return sink_.SegmentAt(records.begin + index - before - 1);
    before += records.size();
  }
  return diagnostics_.Error("i={} names no reference: the FASTA has {} record{}", index, before,
                            before == 1 ? "" : "s");
}

Result<SegmentId> References::Define(const std::string& name, std::optional<uint64_t> length) {
  std::string free_name = name;
  for (uint64_t repeat = 2; const std::optional<SegmentId> holder = sink_.Find(free_name);
       ++repeat) {
    WEFT_ASSIGN(const bool is_read, IsRead(*holder));
    if (!is_read) break;
    free_name = fmt::format("{}#{}", name, repeat);
  }
  WEFT_ASSIGN(const SegmentId id, sink_.Intern(free_name));
  if (sink_.IsDefined(id)) return id;
  v1::Segment reference;
  reference.set_name(free_name);
  reference.set_derived(true);
  if (length) reference.set_length(*length);
  WEFT_TRY(sink_.AddSegment(reference));
  return id;
}

// A SOLiD file defines only reads and derived references.
Result<bool> References::IsRead(SegmentId id) {
  if (!sink_.HasBases(id)) return false;
  const uint64_t count = sink_.Count(v1::RECORD_KIND_SEGMENT);
  for (Range& numbers : unmarked_) {
    for (; numbers.begin < std::min(numbers.end, count); ++numbers.begin) {
      const size_t added = sink_.SegmentAt(numbers.begin);
      if (added >= from_solid_.size()) from_solid_.resize(added + 1);
      from_solid_[added] = true;
    }
  }
  if (id >= from_solid_.size() || !from_solid_[id]) return false;
  WEFT_ASSIGN(const v1::Segment segment, sink_.ReadSegment(id));
  return !segment.derived();
}

}  // namespace weft::solid
