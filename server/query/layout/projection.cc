#include "server/query/layout/projection.h"

#include <algorithm>
#include <utility>

#include "storage/model/edges.h"
#include "storage/model/padding.h"

namespace weft {
namespace {

// offset * to / from, rounded down.
uint64_t Rescale(uint64_t offset, uint64_t from, uint64_t to) {
  return from == 0 ? 0 : static_cast<uint64_t>(static_cast<__uint128_t>(offset) * to / from);
}

// How many bases of the query come before the reference's base `offset` can take part. Bases
// inserted just before it count if `with_insertion` is set.
uint64_t QueryBefore(const Cigar& cigar, uint64_t offset, bool with_insertion) {
  uint64_t bases = 0;
  for (const Cigar::Run& run : cigar.runs()) {
    if (run.operation == 'I') {
      if (offset > 0 || with_insertion) bases += run.length;
      continue;
    }
    const uint64_t taken = std::min(offset, run.length);
    if (run.operation != 'D' && run.operation != 'N') bases += taken;
    if (taken < run.length) break;
    offset -= taken;
  }
  return bases;
}

}  // namespace

Position Position::Of(const v1::Placement& placement) {
  Position position;
  position.reverse = placement.reverse();
  if (std::optional<PlacedBases> bases = AlignmentOf(placement)) {
    position.interval = bases->interval;
    position.read_interval = bases->read_interval;
    position.cigar = std::move(bases->cigar);
    return position;
  }
  position.interval = ToRange(placement.interval());
  if (placement.has_read_interval()) position.read_interval = ToRange(placement.read_interval());
  return position;
}

Projection::Projection(const Position& outer, uint64_t read_length)
    : interval_(outer.interval),
      part_(
          outer.read_interval.value_or(Range{0, read_length > 0 ? read_length : interval_.size()})),
      reverse_(outer.reverse),
      stretched_(!outer.cigar && part_.size() != interval_.size()),
      approximate_(outer.approximate || stretched_) {
  if (outer.cigar) {
    blocks_ = BlocksOf(*outer.cigar, interval_.begin);
  } else if (!stretched_) {
    blocks_.push_back({interval_.begin, 0, part_.size()});
  }
}

std::vector<Projection::Block> Projection::BlocksOf(const Cigar& cigar, uint64_t host) {
  std::vector<Block> blocks;
  uint64_t read = 0;
  for (const Cigar::Run& run : cigar.runs()) {
    const bool on_host = run.operation != 'I';
    const bool on_read = run.operation != 'D' && run.operation != 'N';
    if (on_host && on_read) blocks.push_back({host, read, run.length});
    if (on_host) host += run.length;
    if (on_read) read += run.length;
  }
  return blocks;
}

Range Projection::Placed(Range range) const {
  const uint64_t begin = std::clamp(range.begin, part_.begin, part_.end);
  const uint64_t end = std::clamp(range.end, part_.begin, part_.end);
  return reverse_ ? Range{part_.end - end, part_.end - begin}
                  : Range{begin - part_.begin, end - part_.begin};
}

std::vector<Projection::Block>::const_iterator Projection::BlockFrom(uint64_t read) const {
  return std::partition_point(blocks_.begin(), blocks_.end(),
                              [&](const Block& block) { return block.read + block.size <= read; });
}

Range Projection::ToRead(Range host) const {
  // The last base placed before `at`, and the first placed at or after it.
  const auto around = [&](uint64_t at) -> Range {
    at = std::clamp(at, interval_.begin, interval_.end);
    if (stretched_) {
      if (interval_.size() == 0) return {0, part_.size()};
      const uint64_t offset = at - interval_.begin;
      return {Rescale(offset - std::min<uint64_t>(offset, 1), interval_.size(), part_.size()),
              Rescale(offset + 1, interval_.size(), part_.size())};
    }
    const auto next = std::partition_point(blocks_.begin(), blocks_.end(), [&](const Block& block) {
      return block.host + block.size <= at;
    });
    if (next != blocks_.end() && next->host < at)
      return {next->read + (at - next->host), next->read + (at - next->host)};
    return {next == blocks_.begin() ? 0 : (next - 1)->read + (next - 1)->size,
            next == blocks_.end() ? part_.size() : next->read};
  };
  const uint64_t begin = std::max<uint64_t>(around(host.begin).begin, 1) - 1;
  const uint64_t end = std::min(around(host.end).end + 1, part_.size());
  // One more, so that an empty placement at the end is found.
  return reverse_ ? Range{part_.end - end, part_.end - begin + 1}
                  : Range{part_.begin + begin, part_.begin + end + 1};
}

Range Projection::Span(Range placed) const {
  if (stretched_) {
    return {interval_.begin + Rescale(placed.begin, part_.size(), interval_.size()),
            interval_.begin + Rescale(placed.end, part_.size(), interval_.size())};
  }
  const auto first = BlockFrom(placed.begin);
  if (first == blocks_.end()) return {interval_.end, interval_.end};
  const uint64_t begin = first->host + (std::max(placed.begin, first->read) - first->read);
  if (placed.size() == 0 || placed.end <= first->read) return {begin, begin};
  auto last = BlockFrom(placed.end - 1);
  if (last == blocks_.end() || last->read >= placed.end) --last;
  return {begin, last->host + std::min(last->size, placed.end - last->read)};
}

std::optional<Position> Projection::ToHost(const Position& inner) const {
  const bool inside = part_.begin <= inner.interval.begin && inner.interval.end <= part_.end;
  if (!inside && !inner.interval.Overlaps(part_)) return std::nullopt;
  Position result;
  result.interval = Span(Placed(inner.interval));
  result.reverse = inner.reverse != reverse_;
  result.approximate = approximate_;
  if (inner.cigar && !approximate_) {
    ComposeAlignment(inner, result);
  } else if (inside) {
    result.read_interval = inner.read_interval;
  }
  return result;
}

void Projection::ComposeAlignment(const Position& inner, Position& result) const {
  // From here on, everything runs along the outer host's strand.
  const Cigar cigar = reverse_ ? inner.cigar->Reversed() : *inner.cigar;
  const Range placed = Placed(inner.interval);
  const uint64_t cut_left = part_.begin - std::min(part_.begin, inner.interval.begin);
  const uint64_t cut_right = inner.interval.end - std::min(part_.end, inner.interval.end);
  const uint64_t cut_before = reverse_ ? cut_right : cut_left;
  const uint64_t cut_after = reverse_ ? cut_left : cut_right;
  const Range kept{cut_before > 0 ? QueryBefore(cigar, cut_before, true) : 0,
                   QueryBefore(cigar, cut_before + placed.size(), cut_after == 0)};

  Cigar composed;
  uint64_t read = kept.begin;
  std::optional<Range> matched;
  for (const Block& block : BlocksOf(cigar, 0)) {
    uint64_t at = std::max(block.host, cut_before) - cut_before + placed.begin;
    const uint64_t end = std::max(block.host + block.size, cut_before) - cut_before + placed.begin;
    for (auto outer = BlockFrom(at); at < end && outer != blocks_.end() && outer->read < end;
         ++outer) {
      at = std::max(at, outer->read);
      const uint64_t size = std::min(end, outer->read + outer->size) - at;
      const uint64_t host = outer->host + (at - outer->read);
      const uint64_t base = block.read + (at - placed.begin + cut_before - block.host);
      if (!matched) matched = Range{host, host};
      composed.Append(base - read, 'I');
      composed.Append(host - matched->end, 'D');
      composed.Append(size, 'M');
      read = base + size;
      matched->end = host + size;
      at += size;
    }
  }
  composed.Append(kept.end - read, 'I');

  const Range whole = *inner.read_interval;
  result.interval = matched.value_or(Range{result.interval.begin, result.interval.begin});
  result.read_interval = result.reverse ? Range{whole.end - kept.end, whole.end - kept.begin}
                                        : Range{whole.begin + kept.begin, whole.begin + kept.end};
  result.cigar = std::move(composed);
}

}  // namespace weft
