// The part of the ContigWriter that writes layouts.
#include "server/export/gaf1999/contig_writer.h"
#include "storage/model/edges.h"

namespace weft::gaf {
namespace {

bool IsExternal(const v1::Placement& placement) {
  return placement.external() && !placement.read().empty();
}

}  // namespace

Status ContigWriter::Prepare(SegmentId host, LayoutState& layout) {
  return plan_.ForEachLine(host, [&](const v1::Placement& placement, const LayoutLine& line) {
    if (IsExternal(placement)) WriteExternal(placement, line, layout);
    if (!layout.uses_deltas) {
      WEFT_ASSIGN(layout.uses_deltas, NeedsDelta(placement, line));
    }
    return job_.output.status();
  });
}

void ContigWriter::WriteExternal(const v1::Placement& placement, const LayoutLine& line,
                                 LayoutState& layout) {
  const uint64_t id = layout.external_ids.emplace_back(contigs_.numbering().Take(std::nullopt));
  const Range part = line.part.value_or(ToRange(placement.read_interval()));
  const uint64_t length = part.size() > 0 ? part.end : ToRange(placement.interval()).size();
  job_.output.Write(Opening("contig", kExternalType, placement.read(), job_.losses), id, ' ',
                    length, ' ', length, "\n<layout>\n</layout>\n");
  if (part.size() > 0) job_.output.Write("<clip> ", part.begin + 1, ' ', part.end, '\n');
  job_.output.Write("</contig>\n");
}

Result<bool> ContigWriter::NeedsDelta(const v1::Placement& placement, const LayoutLine& line) {
  if (!line.part) return false;
  if (!line.read) return IsExternal(placement);
  WEFT_ASSIGN(const Pads dashes, plan_.DashesOf(*line.read));
  return dashes != line.pads;
}

Status ContigWriter::WriteLine(const v1::Placement& placement, const LayoutLine& line,
                               LayoutState& layout) {
  Output& output = job_.output;
  if (line.read && !placement.has_padding() &&
      contigs_[*line.read].state != ContigTable::State::kWritten) {
    job_.losses.Add("placements that make a layout contain itself");
    return {};
  }
  if (line.read) output.Write(contigs_[*line.read].end.id);
  if (IsExternal(placement)) output.Write(layout.external_ids[layout.next_external++]);
  output.Write(RangeText(line.columns, placement.reverse()), '\n');
  ++layout.lines;
  if (placement.reverse() && line.columns.size() == 1)
    layout.reversed_columns.push_back(layout.lines);

  const bool aligned =
      line.part && (line.read ? plan_.IsRecognizable(line) : IsExternal(placement));
  const v1::ExportOptions::Padding style = job_.options.padding();
  // A cut-out defines every read, so a delta in it must fit its range.
  const bool unfit = line.read && !line.part && !job_.subgraph.whole();
  job_.losses.Add("deltas that do not fit their ranges",
                  unfit && FindHint(placement.hints(), kDeltaHint) && !line.pads.empty() ? 1 : 0);
  const bool had_delta = line.as_read && !unfit && FindHint(placement.hints(), kDeltaHint);
  const bool unchanged = line.as_read && style == v1::ExportOptions::PADDING_AS_SOURCE;
  WEFT_ASSIGN(const bool needed, NeedsDelta(placement, line));
  if (aligned && !unchanged ? layout.uses_deltas : had_delta || (aligned && needed))
    WriteDelta(line.pads);
  if (aligned && needed && style == v1::ExportOptions::PADDING_DASHES) {
    job_.context.Warn("deltas-kept",
                      "a layout keeps its deltas, as one of its reads has no sequence, or needs "
                      "other dashes elsewhere");
  }
  CountLosses(placement, line, aligned);
  job_.written.set_placements(job_.written.placements() + 1);
  return output.status();
}

void ContigWriter::CountLosses(const v1::Placement& placement, const LayoutLine& line,
                               bool aligned) {
  Losses& losses = job_.losses;
  LoseAttributes(placement.attributes(), "placement attributes", losses);
  LoseAlignmentDetail(placement.alignment(), losses);
  if (aligned) return;
  losses.Add("placement alignments", placement.alignment().cigar().empty() ? 0 : 1);
  if (line.read && placement.has_read_interval() &&
      ToRange(placement.read_interval()) != Range{0, contigs_[*line.read].end.length})
    losses.Add("read intervals of unaligned placements");
}

void ContigWriter::WriteDelta(const Pads& pads) {
  job_.output.Write("<delta> ", pads.size(), '\n');
  NumberLines numbers(job_.output);
  for (const Pads::Run& run : pads.runs()) {
    for (uint64_t i = 0; i < run.count; ++i) numbers.Add(run.index + 1);
  }
  numbers.Close("delta");
}

}  // namespace weft::gaf
