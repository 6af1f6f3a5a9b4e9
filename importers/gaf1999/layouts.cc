// The part of Contigs that turns layouts into placements.
#include <string>

#include "importers/gaf1999/contigs.h"
#include "storage/model/edges.h"

namespace weft::gaf {

Status Contigs::AddLayout(const Contig& contig, SegmentId host) {
  Diagnostics& diagnostics = context_.diagnostics;
  const Layout& layout = *contig.layout;
  const Pads& pads = layout.consensus_delta ? *layout.consensus_delta : contig.dashes;
  const std::string name(context_.sink.Name(host));
  const auto add = [&](size_t index) {
    const Reference& reference = layout.references[index];
    diagnostics.set_here(LocationOf(contig.header, reference));
    // Without a sequence, the padded length may be any number.
    if (contig.bases && reference.range.end > *contig.bases + pads.size()) {
      WEFT_TRY(diagnostics.Deviation("range-past-end",
                                     "column {} lies past the contig's {} columns",
                                     reference.range.end, *contig.bases + pads.size()));
    }
    const auto found = layout.deltas.find(index);
    const Pads* delta = found == layout.deltas.end() ? nullptr : &found->second;
    v1::Placement placement;
    placement.set_segment(name);
    placement.set_reverse(reference.reverse);
    if (delta != nullptr) AddHint(*placement.mutable_hints(), kDeltaHint);
    WEFT_TRY(Place(reference, delta, pads, placement));
    return context_.sink.Add(placement);
  };
  for (size_t i = 0; i < layout.references.size(); ++i) WEFT_TRY(diagnostics.Recover(add(i)));
  return {};
}

Status Contigs::Place(const Reference& reference, const Pads* delta, const Pads& host,
                      v1::Placement& placement) {
  if (const auto external = externals_.find(reference.id); external != externals_.end())
    return PlaceExternal(external->second, reference, delta, host, placement);
  if (reference.id != Reference::kAnonymous) {
    GraphSink& sink = context_.sink;
    WEFT_ASSIGN(const SegmentId read, Require(reference.id, context_.diagnostics.here()));
    placement.mutable_read()->assign(sink.Name(read));
    if (sink.IsDefined(read) && sink.Length(read)) {
      Pads dashes;
      if (delta == nullptr) {
        WEFT_ASSIGN(const v1::Segment segment, sink.ReadSegment(read));
        if (!FindHint(segment.hints(), kDeltaHint)) dashes = Pads(segment.pads());
      }
      const auto clips = clips_.find(read);
      const Clips none;
      return FitAndPad(reference, delta != nullptr ? *delta : dashes, delta != nullptr,
                       *sink.Length(read), clips == clips_.end() ? none : clips->second, host,
                       placement);
    }
  }
  SetPadding(host, reference.range, delta != nullptr ? *delta : Pads(), std::nullopt, placement);
  return {};
}

Status Contigs::PlaceExternal(External& read, const Reference& reference, const Pads* delta,
                              const Pads& host, v1::Placement& placement) {
  read.placed = true;
  placement.set_read(read.name);
  placement.set_external(true);
  if (read.part) SetInterval(*read.part, *placement.mutable_read_interval());
  if (delta == nullptr || !read.part) {
    SetPadding(host, reference.range, delta != nullptr ? *delta : Pads(), std::nullopt, placement);
    return {};
  }
  Clips clips;
  clips.Add(kPlacedType, *read.part);
  return FitAndPad(reference, *delta, true, read.part->end, clips, host, placement);
}

Status Contigs::FitAndPad(const Reference& reference, const Pads& pads, bool is_delta,
                          uint64_t length, const Clips& clips, const Pads& host,
                          v1::Placement& placement) {
  WEFT_TRY(CheckDelta(pads, length, context_.diagnostics.here()));
  const std::optional<Range> part = clips.PartOfWidth(length, pads, reference.range.size());
  SetPadding(host, reference.range, pads, part, placement);
  if (part || !is_delta) return {};
  return context_.diagnostics.Deviation(
      "layout-width", "the range has {} columns, but contig {} has {} with its delta",
      reference.range.size(), reference.id, length + pads.size());
}

}  // namespace weft::gaf
