#include "storage/encoding/path_index.h"

#include "storage/encoding/bytes.h"

namespace weft {

std::string EncodePathSpans(std::span<const PathSpan> spans) {
  std::string value;
  PutVarint(spans.size(), value);
  PutVarint(spans.front().steps.begin, value);
  // Tiles and gaps are nearly constant, so they compress best apart from the sizes.
  PathSpan previous;
  for (const PathSpan& span : spans) {
    PutDelta(span.tile, previous.tile, value);
    PutDelta(span.offsets.begin, previous.offsets.end, value);
    previous = span;
  }
  for (const PathSpan& span : spans) {
    PutVarint(span.steps.size(), value);
    PutVarint(span.offsets.size(), value);
  }
  return value;
}

Result<std::vector<PathSpan>> DecodePathSpans(std::string_view value) {
  ByteReader reader(value);
  std::vector<PathSpan> spans(reader.Count());
  uint64_t step = reader.Below(kMaxCoordinate);
  uint64_t tile = 0;
  for (PathSpan& span : spans) {
    tile = reader.Delta(tile);
    span.tile = static_cast<TileId>(tile);
    span.offsets.begin = reader.Delta(0);
  }
  uint64_t offset = 0;
  for (PathSpan& span : spans) {
    span.steps = {step, step + reader.Below(kMaxCoordinate)};
    span.offsets.begin += offset;
    span.offsets.end = span.offsets.begin + reader.Below(kMaxCoordinate);
    step = span.steps.end;
    offset = span.offsets.end;
  }
  if (spans.empty() || !reader.finished()) return Status::DataLoss("a path's index is cut short");
  return spans;
}

}  // namespace weft
