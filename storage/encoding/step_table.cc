#include "storage/encoding/step_table.h"

#include <algorithm>
#include <bit>

#include "storage/encoding/bytes.h"

namespace weft {

StepTable::StepTable(const TileArcs& arcs) : forks_(2 * size_t{arcs.segment_count()}) {
  const uint32_t first_handle = 2 * arcs.first_id();
  std::vector<LocalHandle> targets;
  targets.reserve(2 * forks_.size());
  for (uint32_t local = 0; local < forks_.size(); ++local) {
    const auto first_arc = static_cast<uint32_t>(targets.size());
    for (const Arc& arc : arcs.From(Handle::FromBits(first_handle + local))) {
      const uint32_t to = arc.to.bits() - first_handle;
      if (arc.kind != ArcKind::kDovetail || to >= forks_.size()) continue;
      if (arc.distance != 0) {
        overlaps_.resize(targets.size());
        overlaps_.push_back(static_cast<uint64_t>(-arc.distance));
      }
      targets.push_back(static_cast<LocalHandle>(to));
    }
    const auto count = static_cast<uint32_t>(targets.size()) - first_arc;
    const uint32_t width = count == 0 ? 0 : std::bit_width(count - 1);
    forks_[local] = {first_arc, width, static_cast<uint16_t>(count),
                     static_cast<LocalHandle>(local)};
  }
  if (!overlaps_.empty()) overlaps_.resize(targets.size());
  arcs_.reserve(targets.size());
  for (const LocalHandle target : targets) arcs_.push_back(forks_[target]);
}

uint32_t StepTable::SearchArc(Fork fork, uint32_t to) const {
  const std::span<const Fork> arcs(arcs_.data() + fork.first_arc, fork.arc_count);
  const auto found = std::ranges::lower_bound(arcs, to, {}, &Fork::handle);
  if (found == arcs.end() || found->handle != to) return kNoArc;
  return fork.first_arc + static_cast<uint32_t>(found - arcs.begin());
}

bool StepTable::Decode(LocalHandle first, std::string_view choices,
                       std::span<LocalHandle> steps) const {
  if (steps.empty() || first >= forks_.size()) return false;
  // A choice takes at most 11 bits, so one load of 57 serves this many steps.
  constexpr size_t kStepsPerLoad = 5;
  const size_t bit_count = 8 * choices.size();
  size_t bit = 0;
  Fork fork = forks_[first];
  steps[0] = first;
  for (size_t step = 1; step < steps.size();) {
    uint64_t window = LoadWord<uint64_t>(choices.data() + bit / 8) >> (bit % 8);
    for (const size_t stop = std::min(steps.size(), step + kStepsPerLoad); step < stop; ++step) {
      const uint32_t choice = static_cast<uint32_t>(window) & ((1U << fork.width) - 1);
      if (choice >= fork.arc_count) return false;
      window >>= fork.width;
      bit += fork.width;
      fork = arcs_[fork.first_arc + choice];
      steps[step] = fork.handle;
    }
    if (bit > bit_count) return false;
  }
  return (bit + 7) / 8 == choices.size();
}

size_t StepTable::MemoryBytes() const { return HeapBytes(forks_, arcs_, overlaps_); }

}  // namespace weft
