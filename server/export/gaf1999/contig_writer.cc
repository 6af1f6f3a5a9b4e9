#include "server/export/gaf1999/contig_writer.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include "storage/model/edges.h"
#include "storage/model/qualities.h"

namespace weft::gaf {
namespace {

constexpr uint64_t kLettersPerLine = 80;

}  // namespace

Status ContigWriter::Write(SegmentId id, std::span<const JoinList> joins) {
  Output& output = job_.output;
  v1::Segment segment;
  WEFT_TRY(reader_.Read(id, segment));
  WEFT_ASSIGN(const bool has_bases, reader_.Has(id, kHasBases));
  WEFT_ASSIGN(const Pads dashes, plan_.DashesOf(id));
  const Pads* host_pads = plan_.HostPads(id);
  const bool had_delta =
      FindHint(segment.hints(), kDeltaHint).has_value() &&
      (job_.options.padding() != v1::ExportOptions::PADDING_DASHES || !has_bases);
  const Pads pads = host_pads != nullptr ? *host_pads : had_delta ? Pads(segment.pads()) : dashes;

  LayoutState layout;
  const bool consensus_delta = had_delta || pads != dashes;
  layout.uses_deltas =
      consensus_delta || job_.options.padding() == v1::ExportOptions::PADDING_DELTAS;
  WEFT_TRY(Prepare(id, layout));

  const End end = contigs_[id].end;
  // An empty read needs a <sequence> to hold its qualities or dashes.
  const bool has_sequence =
      has_bases || (end.length == 0 && (!segment.qualities().empty() || !dashes.empty()));
  WriteHeader(segment, end, has_sequence, pads.size());
  if (has_sequence) WEFT_TRY(WriteSequence(id, end.length, dashes));
  WriteQualities(segment, has_sequence);
  if (host_pads != nullptr || consensus_delta || !has_sequence) {
    output.Write("<layout>\n");
    if (consensus_delta) WriteDelta(pads);
    WEFT_TRY(plan_.ForEachLine(id, [&](const v1::Placement& placement, const LayoutLine& line) {
      return WriteLine(placement, line, layout);
    }));
    output.Write("</layout>\n");
  }
  for (const JoinList& list : joins) {
    output.Write(Key("joins", list.type, job_.losses), '\n');
    NumberLines numbers(output);
    for (const uint64_t overlap : list.overlaps) numbers.Add(overlap);
    numbers.Close("joins");
    job_.written.set_groups(job_.written.groups() + 1);
  }
  for (const uint64_t line : layout.reversed_columns)
    output.Write("<score(", kReversedType, ")> ", line, '\n');
  output.Write(ScoreLines(segment.attributes(), "segment attributes", job_.losses));
  WEFT_TRY(WriteFeatures(id));
  output.Write("</contig>\n");
  return output.status();
}

void ContigWriter::WriteHeader(const v1::Segment& segment, End end, bool has_bases, uint64_t pads) {
  // A cut-out is numbered anew, so an id no longer names an unnamed contig.
  const std::string_view name =
      job_.subgraph.whole() ? StatedName(segment.name(), segment.hints()) : segment.name();
  job_.output.Write(Opening("contig", TypeOf(segment.hints()), name, job_.losses), end.id, ' ',
                    end.length + (has_bases ? 0 : pads), ' ', end.length + pads, '\n');
  if (!segment.has_length() && !segment.placeholder() && !segment.derived())
    job_.losses.Add("marks of unknown length");
  job_.written.set_segments(job_.written.segments() + 1);
  job_.written.set_bases(job_.written.bases() + end.length);
}

Status ContigWriter::WriteSequence(SegmentId id, uint64_t length, const Pads& dashes) {
  Output& output = job_.output;
  output.Write("<sequence>\n");
  uint64_t column = 0;
  const auto put = [&](char letter) {
    output.Write(letter);
    if (++column % kLettersPerLine == 0) output.Write('\n');
  };
  std::span<const Pads::Run> runs = dashes.runs();
  uint64_t base = 0;
  const auto put_dashes = [&] {
    if (runs.empty() || runs.front().index != base) return;
    for (uint64_t i = 0; i < runs.front().count; ++i) put('-');
    runs = runs.subspan(1);
  };
  uint64_t replaced = 0;
  const auto put_bases = [&](std::string_view chunk) {
    for (const char letter : chunk) {
      put_dashes();
      const bool valid = absl::ascii_isalpha(static_cast<unsigned char>(letter));
      put(valid ? letter : 'N');
      replaced += valid ? 0 : 1;
      ++base;
    }
    return output.status();
  };
  if (length > 0) WEFT_TRY(reader_.ForEachBaseChunk(id, {0, length}, put_bases));
  put_dashes();
  job_.losses.Add("bases that are not letters", replaced);
  output.Write(column % kLettersPerLine == 0 ? "" : "\n", "</sequence>\n");
  return {};
}

void ContigWriter::WriteQualities(const v1::Segment& segment, bool has_bases) {
  for (const v1::Quality& quality : segment.qualities()) {
    const uint64_t count = QualityCount(quality);
    if (!has_bases || count != segment.length()) {
      job_.losses.Add("qualities without bases");
      continue;
    }
    const bool unnamed_phred =
        quality.type().empty() && !quality.phred().empty() && !FindHint(segment.hints(), kIdHint);
    job_.output.Write(Key("quality", unnamed_phred ? "Phred" : quality.type(), job_.losses), '\n');
    NumberLines numbers(job_.output);
    for (uint64_t i = 0; i < count; ++i) {
      if (quality.phred().empty()) {
        numbers.Add(fmt::format("{}", QualityAt(quality, i)));
      } else {
        numbers.Add(static_cast<int>(QualityAt(quality, i)));
      }
    }
    numbers.Close("quality");
  }
}

Status ContigWriter::WriteFeatures(SegmentId id) {
  Losses& losses = job_.losses;
  const auto write = [&](std::string_view key, std::string_view type, Range range) {
    job_.output.Write(Key(key, type, losses), ' ', range.begin + 1, ' ', range.end, '\n');
  };
  const bool as_read = job_.subgraph.whole() && contigs_[id].order.has_value();
  WEFT_TRY(plan_.features().ForEach(id, [&](const v1::Feature& feature) {
    const Range range = ToRange(feature.interval());
    if (range.size() == 0 || (!as_read && range.end > contigs_[id].end.length)) {
      losses.Add("features that are empty or lie past the end", feature.derived() ? 0 : 1);
      return Status();
    }
    write(feature.kind() == v1::Feature::KIND_CLIP ? "clip" : "tag",
          feature.kind() == v1::Feature::KIND_BREAK ? kBreakType : std::string_view(feature.type()),
          range);
    LoseAttributes(feature.attributes(), "feature attributes", losses);
    losses.Add("feature names", feature.name().empty() ? 0 : 1);
    job_.written.set_features(job_.written.features() + 1);
    return Status();
  }));
  for (const Range part : plan_.PlacedParts(id)) write("clip", kPlacedType, part);
  return {};
}

}  // namespace weft::gaf
