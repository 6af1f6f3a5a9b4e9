#include "storage/read/segment_reader.h"

#include <algorithm>

#include "storage/encoding/keys.h"
#include "storage/model/attributes.h"

namespace weft {

Result<uint32_t> SegmentReader::Locate(SegmentId id) {
  if (segments_ == nullptr || id - segments_->first_id() >= segments_->size()) {
    if (id >= graph_.segment_count())
      return Status::DataLoss("a segment is referred to that does not exist");
    WEFT_ASSIGN(segments_, graph_.Segments(graph_.TileOf(id)));
  }
  return id - segments_->first_id();
}

Result<std::string_view> SegmentReader::Name(SegmentId id) {
  WEFT_ASSIGN(const uint32_t index, Locate(id));
  return segments_->name(index);
}

Result<uint64_t> SegmentReader::Length(SegmentId id) {
  WEFT_ASSIGN(const uint32_t index, Locate(id));
  return segments_->length(index);
}

Result<bool> SegmentReader::Has(SegmentId id, SegmentFlag flag) {
  WEFT_ASSIGN(const uint32_t index, Locate(id));
  return segments_->Has(index, flag);
}

Result<std::span<const Arc>> SegmentReader::Arcs(Handle from) {
  if (arcs_ == nullptr || from.segment() - arcs_->first_id() >= arcs_->segment_count()) {
    WEFT_ASSIGN(arcs_, graph_.Arcs(graph_.TileOf(from.segment())));
  }
  return arcs_->From(from);
}

Status SegmentReader::ForEachChunk(ChunkLoader load, Chunk& held, TileId tile, Range range,
                                   Visitor<std::string_view> visit) {
  while (range.begin < range.end) {
    const uint64_t number = range.begin / kChunkSize;
    if (held.text == nullptr || held.tile != tile || held.number != number) {
      // A reader that needs this many chunks, one after another, is sweeping the graph.
      constexpr uint64_t kSweepChunks = 256;
      const bool follows = tile == held.tile ? number == held.number + 1 : tile == held.tile + 1;
      chunks_read_ += follows ? 1 : 0;
      const Reuse reuse =
          follows && chunks_read_ > kSweepChunks ? Reuse::kUnlikely : Reuse::kLikely;
      WEFT_ASSIGN(auto text, (graph_.*load)(tile, number, reuse));
      held = {tile, number, std::move(text)};
    }
    const uint64_t begin = range.begin % kChunkSize;
    const uint64_t size = std::min(range.size(), kChunkSize - begin);
    if (begin + size > held.text->size())
      return Status::DataLoss("a chunk is shorter than its segments");
    WEFT_TRY(visit(std::string_view(*held.text).substr(begin, size)));
    range.begin += size;
  }
  return {};
}

Status SegmentReader::ForEachBaseChunk(SegmentId id, Range range, Visitor<std::string_view> visit) {
  WEFT_ASSIGN(const uint32_t index, Locate(id));
  const Range all = segments_->bases(index);
  const Range wanted{all.begin + std::min(range.begin, all.size()),
                     all.begin + std::min(range.end, all.size())};
  return ForEachChunk(&Graph::BaseChunk, base_chunk_, graph_.TileOf(id), wanted, visit);
}

Status SegmentReader::AppendBases(SegmentId id, Range range, std::string& bases) {
  return ForEachBaseChunk(id, range, [&](std::string_view part) {
    bases += part;
    return Status();
  });
}

Result<std::string_view> SegmentReader::Details(SegmentId id) {
  WEFT_ASSIGN(const uint32_t index, Locate(id));
  details_.clear();
  WEFT_TRY(ForEachChunk(&Graph::DetailChunk, detail_chunk_, graph_.TileOf(id),
                        segments_->details(index), [this](std::string_view part) {
                          details_ += part;
                          return Status();
                        }));
  return std::string_view(details_);
}

Status SegmentReader::Read(SegmentId id, v1::Segment& segment) {
  WEFT_TRY(Details(id).status());
  const uint32_t index = graph_.IndexInTile(id);
  if (segments_->Has(index, kRecordDetails)) {
    if (!segment.ParseFromString(details_))
      return Status::DataLoss("a segment's details are unreadable");
  } else {
    segment.Clear();
    ParseTagText(details_, *segment.mutable_attributes());
  }
  segment.mutable_name()->assign(segments_->name(index));
  if (segments_->Has(index, kHasLength)) segment.set_length(segments_->length(index));
  segment.set_placeholder(segments_->Has(index, kPlaceholder));
  return {};
}

Status SegmentReader::ReadWithBases(SegmentId id, v1::Segment& segment) {
  WEFT_TRY(Read(id, segment));
  return AppendBases(id, {0, segment.length()}, *segment.mutable_bases());
}

}  // namespace weft
