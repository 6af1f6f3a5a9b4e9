#include "server/export/solid/original.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <string>

#include "server/export/solid/note_lines.h"
#include "server/export/solid/read_lines.h"
#include "storage/model/attributes.h"
#include "storage/read/records.h"

namespace weft::solid {
namespace {

bool KeepsEveryLineInPlace(const ExportJob& job) {
  return job.subgraph.whole() &&
         job.options.line_order() == v1::ExportOptions::LINE_ORDER_AS_SOURCE;
}

class OriginalWriter {
 public:
  explicit OriginalWriter(const ExportJob& job)
      : job_(job), graph_(job.subgraph.graph()), lines_(job) {}

  Status Write() {
    WEFT_TRY(KeepsEveryLineInPlace(job_) ? WriteInPlace() : WriteRearranged());
    WEFT_TRY(CountLostSegments());
    return job_.output.status();
  }

 private:
  Status AddRead(const v1::Placement& read) {
    hosts_.insert(read.segment());
    return lines_.Add(read);
  }

  Status WriteInPlace() {
    uint64_t done = 0;
    const auto write_reads_until = [&](uint64_t end) {
      const Range numbers = {done, std::max(done, end)};
      done = numbers.end;
      return ForEachRecord<v1::Placement>(
          graph_, numbers, [&](uint64_t, const v1::Placement& read) { return AddRead(read); });
    };
    WEFT_TRY(job_.subgraph.ForEachNote([&](const v1::Note& note) {
      WEFT_TRY(write_reads_until(ReadsBefore(note)));
      WriteNote(note, job_);
      return job_.output.status();
    }));
    return write_reads_until(graph_.info().counts().placements());
  }

  // Comments that stood among the reads follow them all.
  Status WriteRearranged() {
    const auto is_trailing = [](const v1::Note& note) {
      return note.kind() == v1::Note::KIND_COMMENT && ReadsBefore(note) > 0;
    };
    const bool reordered = job_.options.line_order() != v1::ExportOptions::LINE_ORDER_AS_SOURCE;
    bool order_due = reordered;
    bool says_incomplete = false;
    WEFT_TRY(job_.subgraph.ForEachNote([&](const v1::Note& note) {
      says_incomplete |= note.text() == kIncompleteMates;
      if (reordered && MetadataKey(note) == "line-order") {
        if (order_due) WriteLineOrder(job_);
        order_due = false;
      } else if (!is_trailing(note)) {
        WriteNote(note, job_);
      }
      return job_.output.status();
    }));
    if (order_due) WriteLineOrder(job_);
    if (!says_incomplete) WriteIncompleteMates(job_);
    WEFT_TRY(
        job_.subgraph.ForEachPlacement([&](const v1::Placement& read) { return AddRead(read); }));
    WEFT_TRY(lines_.Finish());
    return job_.subgraph.ForEachNote([&](const v1::Note& note) {
      if (is_trailing(note)) WriteNote(note, job_);
      return job_.output.status();
    });
  }

  // Each line stands for one segment, so whatever else is there, and is no reference, is lost.
  Status CountLostSegments() {
    SegmentReader segments(graph_);
    uint64_t others = 0;
    WEFT_TRY(job_.subgraph.ForEachSegment([&](SegmentId id) -> Status {
      WEFT_ASSIGN(const bool has_bases, segments.Has(id, kHasBases));
      WEFT_ASSIGN(const std::string_view name, segments.Name(id));
      if (hosts_.contains(absl::string_view(name.data(), name.size()))) {
        job_.losses.Add("reference sequences", has_bases ? 1 : 0);
        return {};
      }
      v1::Segment segment;
      if (!has_bases) WEFT_TRY(segments.Read(id, segment));
      others += segment.placeholder() || segment.derived() ? 0 : 1;
      return {};
    }));
    job_.losses.Add("segments", others - std::min(others, job_.written.placements()));
    return {};
  }

  const ExportJob& job_;
  const Graph& graph_;
  ReadLines lines_;
  absl::flat_hash_set<std::string> hosts_;
};

}  // namespace

bool CanWriteAsOriginal(const ExportJob& job) {
  const v1::GraphInfo& info = job.subgraph.graph().info();
  const auto is_solid = [](const v1::Source& source) { return source.format() == kFormat; };
  if (info.counts().paths() > 0 || std::ranges::count_if(info.sources(), is_solid) != 1) {
    return false;
  }
  const v1::Source& source = *std::ranges::find_if(info.sources(), is_solid);
  uint64_t reads = 0;
  for (const v1::Source::Span& span : source.spans()) {
    if (span.kind() == v1::RECORD_KIND_PLACEMENT) reads += span.count();
  }
  return reads == info.counts().placements() &&
         (KeepsEveryLineInPlace(job) || !FindHint(source.hints(), kMixedHint));
}

Status WriteAsOriginal(const ExportJob& job) { return OriginalWriter(job).Write(); }

}  // namespace weft::solid
