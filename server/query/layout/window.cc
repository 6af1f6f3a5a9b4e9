#include "server/query/layout/window.h"

#include <algorithm>
#include <vector>

#include "storage/model/edges.h"

namespace weft::layout {
namespace {

constexpr size_t kMaxCigarRuns = 50'000;
// A long window is listed in slices, sized so that sorting each takes little memory.
constexpr uint64_t kFirstSlice = 1 << 16;
constexpr size_t kFewRows = 1 << 12;
constexpr size_t kManyRows = 1 << 16;

}  // namespace

Status Window::ForEachPiece(QueryContext& context, Range part,
                            Visitor<const PlacedPiece&> visit) const {
  const auto wanted = [&](const PlacedPiece& piece) {
    const bool opened = piece.has_layout && piece.depth != request.max_depth();
    return request.leaves_only() && opened ? Status() : visit(piece);
  };
  if (path == nullptr)
    return ForEachPlacedPiece(context, SegmentWindow{segment, part}, request.max_depth(), wanted);
  const uint64_t start = path->record->start();
  return ForEachPlacedPiece(
      context, PathWindow{path->path, path->record, {part.begin - start, part.end - start}},
      request.max_depth(), wanted);
}

v1::LayoutRow Window::NewRow() const {
  v1::LayoutRow row;
  row.set_region(region);
  row.set_label(request.regions(static_cast<int>(region)).label());
  row.set_sequence(sequence);
  return row;
}

v1::LayoutRow Window::RowOf(const PlacedPiece& piece) const {
  const Position& position = piece.position;
  v1::LayoutRow row = NewRow();
  SetInterval(position.interval, *row.mutable_interval());
  row.mutable_read()->assign(piece.read);
  row.set_reverse(position.reverse);
  if (position.read_interval) SetInterval(*position.read_interval, *row.mutable_read_interval());
  if (position.cigar && position.cigar->runs().size() <= kMaxCigarRuns)
    row.set_cigar(position.cigar->ToString());
  row.set_depth(piece.depth);
  row.mutable_parent()->assign(piece.parent);
  row.set_has_layout(piece.has_layout);
  row.set_external(!piece.segment && !piece.read.empty());
  row.set_approximate(position.approximate);
  return row;
}

Result<uint64_t> ListPieces(QueryContext& context, const Window& window,
                            Visitor<const v1::LayoutRow&> emit) {
  uint64_t count = 0;
  uint64_t width = kFirstSlice;
  std::vector<v1::LayoutRow> rows;
  for (uint64_t begin = window.range.begin; begin < window.range.end; rows.clear()) {
    const Range slice{begin, std::min(window.range.end, begin + width)};
    uint64_t bytes = 0;
    WEFT_TRY(window.ForEachPiece(context, slice, [&](const PlacedPiece& piece) {
      if (piece.position.interval.begin < begin && begin != window.range.begin) return Status();
      bytes += sizeof(v1::LayoutRow) + rows.emplace_back(window.RowOf(piece)).ByteSizeLong();
      return context.limits().line_bytes.Check(bytes);
    }));
    std::stable_sort(rows.begin(), rows.end(), [](const v1::LayoutRow& a, const v1::LayoutRow& b) {
      return a.interval().begin() < b.interval().begin();
    });
    for (const v1::LayoutRow& row : rows) WEFT_TRY(emit(row));
    count += rows.size();
    if (rows.size() < kFewRows) width = std::min(width * 4, kMaxCoordinate);
    if (rows.size() > kManyRows) width = width / 2 + 1;
    begin = slice.end;
  }
  return count;
}

}  // namespace weft::layout
