#include "server/export/gaf1999/layout_plan.h"

#include <utility>

#include "storage/model/edges.h"

namespace weft::gaf {

LayoutPlan::LayoutPlan(const ExportJob& job, ContigTable& contigs)
    : job_(job),
      contigs_(contigs),
      reader_(job.subgraph.graph()),
      placements_(job.subgraph, SegmentRole::kHost),
      features_(job.subgraph, SegmentRole::kFeature) {}

Status LayoutPlan::Survey() {
  WEFT_TRY(job_.subgraph.ForEachFeature([&](const auto& each) { return SurveyFeature(each); }));
  WEFT_TRY(job_.subgraph.ForEachPlacement([&](const auto& each) { return SurveyPlacement(each); }));
  for (const SegmentId segment : contigs_.segments()) {
    if (const auto host = hosts_.find(segment); host != hosts_.end())
      WEFT_TRY(SettleHost(segment, host->second));
  }
  return {};
}

Status LayoutPlan::SurveyFeature(const v1::Feature& feature) {
  const Range range = ToRange(feature.interval());
  WEFT_ASSIGN(const SegmentId segment, contigs_.Enter(feature.segment(), range.end));
  features_.Note(segment, feature);
  if (feature.kind() == v1::Feature::KIND_CLIP && range.size() > 0)
    reads_[segment].clips.Add(feature.type(), range);
  return {};
}

// A derived placement restates an edge, which is written as an overlap.
Result<bool> LayoutPlan::IsWritable(const v1::Placement& placement, SegmentId host) {
  if (placement.derived() || placement.restriction_map()) return false;
  if (placement.has_padding() && job_.subgraph.whole()) return true;
  WEFT_ASSIGN(const bool has_bases, reader_.Has(host, kHasBases));
  if (has_bases && placement.interval().end() > contigs_[host].end.length) return false;
  if (placement.has_padding()) return true;
  const std::optional<PlacedBases> bases = AlignmentOf(placement);
  return ToRange(placement.interval()).size() > 0 || (bases && bases->read_interval.size() > 0);
}

Status LayoutPlan::SurveyPlacement(const v1::Placement& placement) {
  WEFT_TRY(job_.context.Poll());
  WEFT_ASSIGN(const SegmentId segment,
              contigs_.Enter(placement.segment(), placement.interval().end()));
  WEFT_ASSIGN(const bool writable, IsWritable(placement, segment));
  if (!writable) {
    job_.losses.Add("placements", placement.derived() ? 0 : 1);
    return {};
  }
  placements_.Note(segment, placement);
  Host& host = hosts_[segment];
  if (const std::optional<PlacedBases> bases = AlignmentOf(placement))
    host.insertions.Add(bases->interval.begin, bases->cigar);
  if (placement.read().empty()) return {};
  if (placement.external()) {
    contigs_.numbering().Count(std::nullopt);
    return {};
  }
  WEFT_ASSIGN(host.reads.emplace_back(),
              contigs_.Enter(placement.read(), placement.read_interval().end()));
  return {};
}

Status LayoutPlan::SettleHost(SegmentId segment, Host& host) {
  v1::Segment record;
  WEFT_TRY(reader_.Read(segment, record));
  const Pads own(record.pads());
  host.pads = std::exchange(host.insertions, {}).Widen(own);
  host.widened = host.pads != own;
  WEFT_TRY(job_.context.limits().expansion.Check(host.pads.size()));
  return ForEachLine(segment, [&](const v1::Placement&, const LayoutLine& line) {
    if (line.read && line.part) NoteRow(line);
    return job_.context.limits().expansion.Check(line.pads.size());
  });
}

void LayoutPlan::NoteRow(const LayoutLine& line) {
  if (job_.options.padding() != v1::ExportOptions::PADDING_AS_SOURCE) {
    std::optional<Pads>& first = reads_[*line.read].first_row;
    if (!first) first = line.pads;
  }
  if (line.part->end > contigs_[*line.read].end.length || IsRecognizable(line)) return;
  Read& read = reads_[*line.read];
  read.clips.Add(kPlacedType, *line.part);
  read.placed_parts.push_back(*line.part);
}

bool LayoutPlan::IsRecognizable(const LayoutLine& line) {
  const auto read = reads_.find(*line.read);
  const Clips none;
  const Clips& clips = read == reads_.end() ? none : read->second.clips;
  return clips.PartOfWidth(contigs_[*line.read].end.length, line.pads, line.columns.size()) ==
         line.part;
}

Result<LayoutLine> LayoutPlan::LineOf(const v1::Placement& placement, const Host& host) {
  LayoutLine line;
  if (!placement.external() && !placement.read().empty()) {
    WEFT_ASSIGN(line.read, job_.subgraph.graph().RequireSegment(placement.read()));
  }
  const std::optional<PlacedBases> bases = AlignmentOf(placement);
  const Range interval = ToRange(placement.interval());
  if (placement.has_padding() && !host.widened) {
    line.as_read = true;
    line.columns = ToRange(placement.padding().columns());
    line.pads = Pads(placement.padding().pads());
    if (bases) line.part = bases->read_interval;
  } else if (bases && bases->read_interval.size() > 0) {
    const PaddedRow row = LayOutRow(host.pads, bases->interval.begin, bases->cigar);
    line.part = bases->read_interval;
    line.columns = row.columns;
    line.pads = (placement.reverse() ? row.pads.Flipped(line.part->size()) : row.pads)
                    .Shifted(line.part->begin);
  } else if (interval.size() > 0) {
    line.columns = {host.pads.ColumnOf(interval.begin), host.pads.ColumnAfter(interval.end)};
  } else {  // It lies wholly in the host's own dashes.
    line.columns = {host.pads.ColumnAfter(interval.begin), host.pads.ColumnOf(interval.begin)};
  }
  return line;
}

Status LayoutPlan::ForEachLine(SegmentId host,
                               Visitor<const v1::Placement&, const LayoutLine&> visit) {
  return placements_.ForEach(host, [&](const v1::Placement& placement) {
    WEFT_TRY(job_.context.Poll());
    WEFT_ASSIGN(const bool writable, IsWritable(placement, host));
    if (!writable) return Status();
    WEFT_ASSIGN(const LayoutLine line, LineOf(placement, hosts_.at(host)));
    return visit(placement, line);
  });
}

const Pads* LayoutPlan::HostPads(SegmentId segment) const {
  const auto host = hosts_.find(segment);
  return host == hosts_.end() ? nullptr : &host->second.pads;
}

std::span<const SegmentId> LayoutPlan::ReadsOn(SegmentId segment) const {
  const auto host = hosts_.find(segment);
  return host == hosts_.end() ? std::span<const SegmentId>() : host->second.reads;
}

std::span<const Range> LayoutPlan::PlacedParts(SegmentId segment) const {
  const auto read = reads_.find(segment);
  return read == reads_.end() ? std::span<const Range>() : read->second.placed_parts;
}

Result<Pads> LayoutPlan::DashesOf(SegmentId segment) {
  WEFT_ASSIGN(const bool has_bases, reader_.Has(segment, kHasBases));
  const auto host = hosts_.find(segment);
  const bool is_host = host != hosts_.end();
  const auto read = reads_.find(segment);
  const bool has_row = read != reads_.end() && read->second.first_row;
  const v1::ExportOptions::Padding style = job_.options.padding();
  if (style == v1::ExportOptions::PADDING_DASHES && has_bases && (is_host || has_row))
    return is_host ? host->second.pads : *read->second.first_row;
  if (style == v1::ExportOptions::PADDING_DELTAS && (is_host || has_row)) return Pads();
  if (is_host && (!has_bases || host->second.widened)) return Pads();
  v1::Segment record;
  WEFT_TRY(reader_.Read(segment, record));
  const bool as_delta = style != v1::ExportOptions::PADDING_DASHES || !has_bases;
  return as_delta && FindHint(record.hints(), kDeltaHint) ? Pads() : Pads(record.pads());
}

}  // namespace weft::gaf
