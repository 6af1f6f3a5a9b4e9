#include "storage/model/padding.h"

#include <algorithm>
#include <utility>

#include "storage/model/edges.h"

namespace weft {
namespace {

bool SkipsReference(char operation) { return operation == 'D' || operation == 'N'; }

// Drops the deletions at both ends of `cigar`, and the bases that they span from `interval`.
Cigar WithoutOuterDeletions(const Cigar& cigar, Range& interval) {
  std::span<const Cigar::Run> runs = cigar.runs();
  for (; !runs.empty() && SkipsReference(runs.front().operation); runs = runs.subspan(1))
    interval.begin += runs.front().length;
  for (; !runs.empty() && SkipsReference(runs.back().operation); runs = runs.first(runs.size() - 1))
    interval.end -= runs.back().length;
  Cigar trimmed;
  for (const Cigar::Run& run : runs) trimmed.Append(run.length, run.operation);
  return trimmed;
}

// Dashes at the ends of `part` belong to its row only if the columns have room for them.
PaddedRow RowOfPart(const Pads& read, Range part, bool reverse, Range columns) {
  Pads pads = read.Inside(part);
  if (part.size() + pads.size() != columns.size()) pads = read;
  return {columns, reverse ? pads.Flipped(part.size()) : std::move(pads)};
}

}  // namespace

Pads::Pads(const PadList& indexes) {
  for (const uint64_t index : indexes) Add(index);
}

void Pads::Add(uint64_t index, uint64_t count) {
  if (count == 0) return;
  if (!empty() && runs_.back().index == index) {
    runs_.back().count += count;
  } else {
    runs_.push_back({index, count, size()});
  }
}

void Pads::CopyTo(PadList& indexes) const {
  indexes.Clear();
  for (const Run& run : runs_) {
    for (uint64_t i = 0; i < run.count; ++i) indexes.Add(run.index);
  }
}

uint64_t Pads::CountBelow(uint64_t index) const {
  const auto run = std::partition_point(runs_.begin(), runs_.end(),
                                        [&](const Run& each) { return each.index < index; });
  return run == runs_.end() ? size() : run->before;
}

std::vector<Pads::Run>::const_iterator Pads::RunFrom(uint64_t column) const {
  return std::partition_point(runs_.begin(), runs_.end(), [&](const Run& run) {
    return run.index + run.before + run.count <= column;
  });
}

uint64_t Pads::BasesBefore(uint64_t column) const {
  const auto run = RunFrom(column);
  return run == runs_.end() ? column - size() : std::min(run->index, column - run->before);
}

Pads::Streak Pads::StreakAt(uint64_t column) const {
  const auto run = RunFrom(column);
  if (run == runs_.end()) return {false, UINT64_MAX};
  const uint64_t first = run->index + run->before;
  return column < first ? Streak{false, first} : Streak{true, first + run->count};
}

Pads Pads::Flipped(uint64_t length) const {
  Pads flipped;
  for (auto run = runs_.rbegin(); run != runs_.rend(); ++run)
    flipped.Add(length - run->index, run->count);
  return flipped;
}

Pads Pads::Inside(Range part) const {
  Pads inside;
  for (const Run& run : runs_) {
    if (part.begin < run.index && run.index < part.end)
      inside.Add(run.index - part.begin, run.count);
  }
  return inside;
}

Pads Pads::Shifted(uint64_t bases) const {
  Pads shifted = *this;
  for (Run& run : shifted.runs_) run.index += bases;
  return shifted;
}

Cigar AlignRow(const Pads& host, const PaddedRow& row) {
  Cigar cigar;
  for (uint64_t column = row.columns.begin; column < row.columns.end;) {
    const uint64_t offset = column - row.columns.begin;
    const Pads::Streak above = host.StreakAt(column);
    const Pads::Streak below = row.pads.StreakAt(offset);
    const uint64_t width =
        std::min({above.end - column, below.end - offset, row.columns.end - column});
    if (!below.dashes) cigar.Append(width, above.dashes ? 'I' : 'M');
    if (below.dashes && !above.dashes) cigar.Append(width, 'D');
    column += width;
  }
  return cigar;
}

std::optional<PaddedRow> StoredRow(const v1::Placement& placement) {
  if (!placement.has_padding() || placement.alignment().cigar().empty()) return std::nullopt;
  return RowOfPart(Pads(placement.padding().pads()), ToRange(placement.read_interval()),
                   placement.reverse(), ToRange(placement.padding().columns()));
}

void SetPadding(const Pads& host, Range columns, const Pads& read, std::optional<Range> part,
                v1::Placement& placement) {
  SetInterval(columns, *placement.mutable_padding()->mutable_columns());
  read.CopyTo(*placement.mutable_padding()->mutable_pads());
  Range interval = host.BasesIn(columns);
  if (part) {
    const Cigar cigar = AlignRow(host, RowOfPart(read, *part, placement.reverse(), columns));
    placement.mutable_alignment()->set_cigar(WithoutOuterDeletions(cigar, interval).ToString());
    SetInterval(*part, *placement.mutable_read_interval());
  }
  SetInterval(interval, *placement.mutable_interval());
}

std::optional<PlacedBases> AlignmentOf(const v1::Placement& placement) {
  const std::optional<Cigar> stated = Cigar::Parse(placement.alignment().cigar());
  if (!stated) return std::nullopt;
  Range interval = ToRange(placement.interval());
  Range read = placement.has_read_interval() ? ToRange(placement.read_interval())
                                             : Range{0, stated->QueryLength()};
  if (stated->ReferenceLength() != interval.size() || stated->QueryLength() != read.size())
    return std::nullopt;
  Cigar core;
  uint64_t leading_clip = 0;
  uint64_t trailing_clip = 0;
  for (const Cigar::Run& run : stated->runs()) {
    if (run.operation == 'S') {
      (core.runs().empty() ? leading_clip : trailing_clip) += run.length;
    } else if (run.operation != 'H' && run.operation != 'P') {
      core.Append(std::exchange(trailing_clip, 0), 'I');
      core.Append(run.length, run.operation);
    }
  }
  if (placement.reverse()) std::swap(leading_clip, trailing_clip);
  core = WithoutOuterDeletions(core, interval);
  return PlacedBases{
      interval, {read.begin + leading_clip, read.end - trailing_clip}, std::move(core)};
}

void Insertions::Add(uint64_t begin, const Cigar& cigar) {
  for (const Cigar::Run& run : cigar.runs()) {
    if (run.operation != 'I') {
      begin += run.length;
      continue;
    }
    uint64_t& widest = widest_[begin];
    widest = std::max(widest, run.length);
  }
}

Pads Insertions::Widen(const Pads& host) const {
  Pads wide;
  std::span<const Pads::Run> own = host.runs();
  for (const auto& [index, width] : widest_) {
    for (; !own.empty() && own.front().index <= index; own = own.subspan(1))
      wide.Add(own.front().index, own.front().count);
    const uint64_t present = host.ColumnOf(index) - host.ColumnAfter(index);
    // Saturating keeps columns from overflowing; every user refuses a row this wide.
    const uint64_t room = kMaxCoordinate - std::min(kMaxCoordinate, wide.size());
    if (width > present) wide.Add(index, std::min(width - present, room));
  }
  for (const Pads::Run& run : own) wide.Add(run.index, run.count);
  return wide;
}

PaddedRow LayOutRow(const Pads& host, uint64_t begin, const Cigar& cigar) {
  const std::vector<Cigar::Run>& runs = cigar.runs();
  const uint64_t lead = !runs.empty() && runs.front().operation == 'I' ? runs.front().length : 0;
  PaddedRow row;
  row.columns.begin = host.ColumnOf(begin) - lead;
  uint64_t column = row.columns.begin;
  uint64_t bases = 0;
  for (const Cigar::Run& run : runs) {
    if (run.operation == 'I') {
      column += run.length;
      bases += run.length;
      continue;
    }
    begin += run.length;
    for (const uint64_t end = host.ColumnAfter(begin); column < end;) {
      const Pads::Streak streak = host.StreakAt(column);
      const uint64_t width = std::min(streak.end, end) - column;
      if (streak.dashes || SkipsReference(run.operation)) {
        row.pads.Add(bases, width);
      } else {
        bases += width;
      }
      column += width;
    }
  }
  row.columns.end = column;
  return row;
}

}  // namespace weft
