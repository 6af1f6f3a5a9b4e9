#include <absl/strings/ascii.h>

#include <algorithm>
#include <string>

#include "server/export/gfa2/lines.h"

namespace weft::gfa2 {
namespace {

Status WriteSequence(const Document& document, SegmentReader& reader, SegmentId id,
                     uint64_t length) {
  const ExportJob& job = document.job();
  WEFT_ASSIGN(const bool has_bases, reader.Has(id, kHasBases));
  if (!has_bases || length == 0) {
    job.output.Write('*');
    return {};
  }
  const auto legal = [&](char base) {
    return absl::ascii_isalpha(base) ||
           (!document.daf() && absl::ascii_isgraph(base) && (base != '*' || length > 1));
  };
  return reader.ForEachBaseChunk(id, {0, length}, [&](std::string_view bases) {
    if (document.verbatim() || std::ranges::all_of(bases, legal)) {
      job.output.Write(bases);
    } else {
      for (const char base : bases) job.output.Write(legal(base) ? base : 'N');
      job.losses.Add("bases that are not letters",
                     bases.size() - std::ranges::count_if(bases, legal));
    }
    return job.output.status();
  });
}

}  // namespace

Status WriteSegments(Document& document) {
  const ExportJob& job = document.job();
  SegmentReader reader(document.graph());
  v1::Segment segment;
  return job.subgraph.ForEachSegment([&](SegmentId id) -> Status {
    WEFT_TRY(reader.Read(id, segment));
    // Unless it is verbatim, a file must define what its other lines name.
    if (document.verbatim() && segment.placeholder()) return {};
    WEFT_TRY(document.DeclareSegment(segment.name()));
    WEFT_ASSIGN(const uint64_t length, document.Length(id));
    job.output.Write("S\t", document.SegmentName(segment.name()), '\t',
                     document.Respell(segment.hints(), kLengthHint, std::to_string(length)), '\t');
    WEFT_TRY(WriteSequence(document, reader, id, length));
    document.Tags('S').Write(segment.attributes());
    job.losses.Add("unknown segment lengths", segment.has_length() || segment.derived() ? 0 : 1);
    job.losses.Add("qualities", segment.qualities_size());
    job.losses.Add("multi-alignment rows", segment.pads().empty() ? 0 : 1);
    job.written.set_segments(job.written.segments() + 1);
    job.written.set_bases(job.written.bases() + length);
    return document.EndLine();
  });
}

}  // namespace weft::gfa2
