#include <algorithm>
#include <optional>
#include <string>

#include "server/export/gfa2/alignments.h"
#include "server/export/gfa2/lines.h"
#include "storage/model/edges.h"
#include "storage/model/vgp_source.h"

namespace weft::gfa2 {
namespace {

// What an F line says of its read.
struct FragmentRead {
  std::string id = "*";
  Range interval;
  std::string positions;
};

// Gives the positions that count from the end of the read, and removes their attribute.
std::optional<std::string> TakeSymbolicPositions(Attributes& attributes) {
  const auto found = std::find_if(attributes.begin(), attributes.end(), [](const auto& attribute) {
    return attribute.name() == kFragmentPositions;
  });
  if (found == attributes.end()) return std::nullopt;
  std::string positions = found->value();
  std::ranges::replace(positions, ' ', '\t');
  attributes.erase(found);
  return positions;
}

Result<FragmentRead> DescribeRead(Document& document, v1::Placement& placement) {
  FragmentRead read;
  std::optional<uint64_t> length;
  if (!placement.read().empty() && placement.external()) {
    read.id = document.Legal(placement.read());
  } else if (!placement.read().empty()) {
    read.id = document.SegmentName(placement.read());
    WEFT_ASSIGN(const SegmentId id, document.graph().RequireSegment(placement.read()));
    WEFT_ASSIGN(const uint64_t own_length, SegmentReader(document.graph()).Length(id));
    if (own_length > 0) length = own_length;
  }
  const std::optional<std::string> symbolic =
      TakeSymbolicPositions(*placement.mutable_attributes());
  if (placement.has_read_interval()) {
    read.interval = ToRange(placement.read_interval());
    if (FindHint(placement.hints(), kPositionsHint).value_or("").ends_with('$'))
      length = read.interval.end;
  } else {
    const std::optional<Cigar> cigar = Cigar::Parse(placement.alignment().cigar());
    read.interval.end =
        cigar ? cigar->QueryLength() : length.value_or(ToRange(placement.interval()).size());
    document.job().losses.Add("unknown read intervals", symbolic && document.daf() ? 0 : 1);
  }
  // A reader of DAF does not know the length of a read, so it could not count back from its end.
  read.positions = document.daf()
                       ? symbolic.value_or(SpellInterval(Dialect::kDaf, read.interval, {}))
                       : SpellInterval(Dialect::kGfa2, read.interval, length);
  return read;
}

Status WriteFragment(Document& document, v1::Placement placement) {
  const ExportJob& job = document.job();
  WEFT_ASSIGN(const SegmentId host, document.graph().RequireSegment(placement.segment()));
  WEFT_ASSIGN(const uint64_t length, document.Length(host));
  WEFT_ASSIGN(const FragmentRead read, DescribeRead(document, placement));
  const Range interval{std::min(placement.interval().begin(), length),
                       std::min(placement.interval().end(), length)};
  if (!document.verbatim()) {
    job.losses.Add("positions past a segment's end", placement.interval().end() > length ? 1 : 0);
    job.losses.Add("unknown match intervals", vgp::LacksIntervals(placement.hints()) ? 1 : 0);
    ConformAlignment(document, interval, read.interval.size(), *placement.mutable_alignment());
  }

  const char sign = placement.reverse() ? '-' : '+';
  job.output.Write("F\t", document.SegmentName(placement.segment()), '\t');
  if (document.daf()) {
    job.output.Write(sign, '\t', read.id);
  } else {
    job.output.Write(read.id, sign);
  }
  const std::string positions =
      SpellInterval(document.dialect(), interval, length) + '\t' + read.positions;
  job.output.Write(
      '\t', document.Respell(placement.hints(), kPositionsHint, positions), '\t',
      document.Respell(placement.hints(), kAlignmentHint, SpellAlignment(placement.alignment())));
  gfa::TagWriter tags = document.Tags('F');
  StateSpacing(document, placement.alignment(), placement.attributes(), tags);
  tags.Write(placement.attributes());
  job.losses.Add("multi-alignment rows", placement.padding().pads().empty() ? 0 : 1);
  job.written.set_placements(job.written.placements() + 1);
  return document.EndLine();
}

}  // namespace

Status WriteFragments(Document& document) {
  const ExportJob& job = document.job();
  return job.subgraph.ForEachPlacement([&](const v1::Placement& placement) {
    // It repeats an edge.
    if (placement.derived()) return job.context.Poll();
    if (!placement.restriction_map()) return WriteFragment(document, placement);
    job.losses.Add("placements");
    return job.context.Poll();
  });
}

}  // namespace weft::gfa2
