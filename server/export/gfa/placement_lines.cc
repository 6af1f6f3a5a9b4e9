#include <algorithm>
#include <optional>
#include <string>

#include "server/export/gfa/lines.h"
#include "server/export/gfa/overlaps.h"
#include "storage/model/edges.h"

namespace weft::gfa {
namespace {

// The columns of an assembler's own line. False if the placement did not come from one.
bool WriteReadColumns(const Document& document, const v1::Placement& placement) {
  Output& output = document.job().output;
  const std::string_view host = document.Spelled(placement.segment());
  const char strand = placement.reverse() ? '-' : '+';
  const Range read = ToRange(placement.read_interval());
  if (FindHint(placement.hints(), kHifiasmHint)) {
    output.Write("A\t", host, '\t', placement.interval().begin(), '\t', strand, '\t',
                 placement.read(), '\t', read.begin, '\t', read.end);
    return true;
  }
  const std::optional<std::string_view> increment = FindHint(placement.hints(), kMiniasmHint);
  if (!increment) return false;
  output.Write("a\t", host, '\t', placement.interval().begin(), '\t', placement.read());
  if (placement.has_read_interval()) output.Write(':', read.begin + 1, '-', read.end);
  output.Write('\t', strand, '\t', *increment);
  return true;
}

// Aligns the part `read` to `covered` bases of the host. A C line aligns all of the contained
// segment, so the rest of the read is soft-clipped.
std::string ContainedOverlap(const v1::Placement& placement, uint64_t covered, Range read,
                             uint64_t read_length, Losses& losses) {
  const std::string& stated = placement.alignment().cigar();
  if (read.end > read_length) read_length = read.end;
  if (Cigar::Parse(stated).value_or(Cigar()).QueryLength() == read_length) read = {0, read_length};
  if (stated.empty() && covered == read_length && read.size() == read_length) return "*";
  const uint64_t after = read_length - read.end;
  const Cigar aligned = FittingCigar(stated, covered, read.size(), losses);
  Cigar cigar;
  cigar.Append(placement.reverse() ? after : read.begin, 'S');
  for (const Cigar::Run& run : aligned.runs()) cigar.Append(run.length, run.operation);
  cigar.Append(placement.reverse() ? read.begin : after, 'S');
  return cigar.ToString();
}

// The columns of a C line. False if the read is no segment of the document.
Result<bool> WriteContainmentColumns(Document& document, const v1::Placement& placement) {
  const ExportJob& job = document.job();
  if (placement.external() || placement.read().empty()) return false;
  WEFT_ASSIGN(const std::optional<SegmentId> id, document.graph().FindSegment(placement.read()));
  if (!id || !job.subgraph.Contains(*id)) return false;
  WEFT_ASSIGN(const std::optional<uint64_t> known_length, document.LengthOf(*id));
  const uint64_t length = known_length.value_or(0);
  Range host = ToRange(placement.interval());
  Range read =
      placement.has_read_interval() ? ToRange(placement.read_interval()) : Range{0, length};
  WEFT_ASSIGN(const bool host_cut, document.Clamp(placement.segment(), host));
  const bool read_cut = known_length && read.end > length;
  if (read_cut) read = {std::min(read.begin, length), length};
  if (host_cut || read_cut) job.losses.Add("positions past a segment's end");
  job.output.Write('C');
  document.WriteOriented(placement.segment(), false);
  document.WriteOriented(placement.read(), placement.reverse());
  job.output.Write('\t', host.begin, '\t',
                   ContainedOverlap(placement, host.size(), read, length, job.losses));
  job.losses.Add("placement traces", placement.alignment().trace().empty() ? 0 : 1);
  job.losses.Add("multi-alignment rows", placement.has_padding() ? 1 : 0);
  return true;
}

Status WritePlacement(Document& document, const v1::Placement& placement) {
  const ExportJob& job = document.job();
  // It repeats an edge.
  if (placement.derived()) return {};
  char type = 'A';
  if (!document.dialect().read_lines || !WriteReadColumns(document, placement)) {
    type = 'C';
    WEFT_ASSIGN(const bool written, WriteContainmentColumns(document, placement));
    if (!written) {
      job.losses.Add("placements");
      return job.context.Poll();
    }
  }
  document.Tags(type).Write(placement.attributes());
  job.written.set_placements(job.written.placements() + 1);
  return document.EndLine();
}

}  // namespace

Status WritePlacements(Document& document) {
  return document.job().subgraph.ForEachPlacement(
      [&](const v1::Placement& placement) { return WritePlacement(document, placement); });
}

}  // namespace weft::gfa
