#include "server/export/gfa/step_text.h"

#include <algorithm>
#include <cstring>
#include <span>

namespace weft::gfa {
namespace {

// Copying a fixed size takes one instruction, and few names are longer.
constexpr size_t kShortNameBytes = 16;
static_assert(kShortNameBytes <= TileSegments::kNamePadding);
constexpr size_t kBatchSteps = 256;

// Writes steps up to the first with a long name, and returns how many. Those of a path each get a
// comma in front.
template <bool kWalk>
size_t WriteShortSteps(const TileSegments& tile, std::span<const LocalHandle> steps,
                       Output& output) {
  char* at = output.Reserve(steps.size() * (kShortNameBytes + 2));
  size_t count = 0;
  for (const LocalHandle step : steps) {
    const std::string_view name = tile.name(step / 2);
    if (name.size() > kShortNameBytes) break;
    const int reverse = step % 2;
    *at = kWalk ? static_cast<char>('>' + reverse * ('<' - '>')) : ',';
    std::memcpy(at + 1, name.data(), kShortNameBytes);
    at += 1 + name.size();
    if constexpr (!kWalk) *at++ = static_cast<char>('+' + reverse * ('-' - '+'));
    ++count;
  }
  output.Commit(at);
  return count;
}

template <bool kWalk>
void WriteSteps(const Document& document, const TileSegments& tile,
                std::span<const LocalHandle> steps) {
  Output& output = document.job().output;
  while (!steps.empty()) {
    const std::span<const LocalHandle> batch = steps.first(std::min(steps.size(), kBatchSteps));
    const size_t count =
        document.renames_segments() ? 0 : WriteShortSteps<kWalk>(tile, batch, output);
    for (const LocalHandle step : batch.subspan(count)) {
      const std::string_view name = document.Spelled(tile.name(step / 2));
      if constexpr (kWalk) {
        output.Write(step % 2 != 0 ? '<' : '>', name);
      } else {
        output.Write(',', name, step % 2 != 0 ? '-' : '+');
      }
    }
    steps = steps.subspan(batch.size());
  }
}

}  // namespace

void WriteWalkSteps(const Document& document, const Stretch& stretch) {
  WriteSteps<true>(document, *stretch.tile->segments, stretch.steps);
}

void WritePathSteps(const Document& document, const Stretch& stretch) {
  const TileSegments& tile = *stretch.tile->segments;
  const LocalHandle first = stretch.steps.front();
  document.job().output.Write(document.Spelled(tile.name(first / 2)), first % 2 != 0 ? '-' : '+');
  WriteSteps<false>(document, tile, stretch.steps.subspan(1));
}

}  // namespace weft::gfa
