// The gapped rows of a window, under its consensus.
#include <algorithm>
#include <deque>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "server/query/layout/window.h"
#include "server/query/path/spelling.h"
#include "storage/model/dna.h"
#include "storage/model/edges.h"
#include "storage/model/padding.h"
#include "storage/read/segment_reader.h"

namespace weft::layout {
namespace {

constexpr uint64_t kMaxBlockColumns = 500'000;
constexpr char kUnknown = '?';

// `bases` are those that lie in `columns`.
std::string WithDashes(const Pads& pads, Range columns, std::string_view bases) {
  std::string text;
  for (uint64_t column = columns.begin; column < columns.end;) {
    const Pads::Streak streak = pads.StreakAt(column);
    const uint64_t width = std::min(streak.end, columns.end) - column;
    if (streak.dashes) {
      text.append(width, '-');
    } else {
      text.append(bases.substr(0, width));
      bases.remove_prefix(width);
    }
    column += width;
  }
  return text;
}

class Aligner {
 public:
  Aligner(QueryContext& context, const Window& window)
      : context_(context), window_(window), segments_(context.graph()) {}

  Result<uint64_t> Run(Visitor<const v1::LayoutRow&> emit) {
    WEFT_TRY(window_.ForEachPiece(context_, window_.range,
                                  [&](const PlacedPiece& piece) { return Collect(piece); }));
    WEFT_ASSIGN(const Range columns, LayOut());
    WEFT_TRY(context_.limits().expansion.Check(pads_.size()));
    const uint64_t asked = window_.request.block_columns();
    const uint64_t width = asked == 0 ? kMaxBlockColumns : std::min(asked, kMaxBlockColumns);
    first_column_ = columns.begin;
    std::vector<const Piece*> active;
    auto next = pieces_.begin();
    for (uint64_t begin = columns.begin; begin < columns.end; begin += width) {
      const Range block{begin, std::min(columns.end, begin + width)};
      for (; next != pieces_.end() && next->row.columns.begin < block.end; ++next)
        active.push_back(&*next);
      std::erase_if(active,
                    [&](const Piece* piece) { return !piece->row.columns.Overlaps(block); });
      WEFT_TRY(EmitConsensus(block, emit));
      for (const Piece* piece : active) WEFT_TRY(EmitPiece(*piece, block, emit));
    }
    return pieces_.size();
  }

 private:
  struct Piece {
    v1::LayoutRow description;
    Position position;
    std::optional<SegmentId> segment;
    std::optional<PaddedRow> stored;  // Its row in the source's own multi-alignment.
    PaddedRow row;
  };

  Status Collect(const PlacedPiece& placed) {
    Piece& piece = pieces_.emplace_back();
    piece.description = window_.RowOf(placed);
    piece.position = placed.position;
    piece.segment = placed.segment;
    Position& position = piece.position;
    const bool padded = placed.record != nullptr && placed.record->has_padding();
    if (padded && placed.depth == 1) {
      piece.stored = StoredRow(*placed.record)
                         .value_or(PaddedRow{ToRange(placed.record->padding().columns()), {}});
    }
    if (!position.cigar && !padded && !position.approximate) WEFT_TRY(AssumeGapless(piece));
    if (position.cigar) insertions_.Add(position.interval.begin, *position.cigar);
    held_bytes_ += sizeof(Piece) + piece.description.ByteSizeLong() +
                   (position.cigar ? position.cigar->runs().size() * sizeof(Cigar::Run) : 0);
    return context_.limits().line_bytes.Check(held_bytes_);
  }

  // A read without an alignment faces an interval of its own size base for base.
  Status AssumeGapless(Piece& piece) {
    Position& position = piece.position;
    if (!position.read_interval && piece.segment) {
      WEFT_ASSIGN(const uint64_t length, segments_.Length(*piece.segment));
      position.read_interval = Range{0, length};
    }
    if (position.read_interval && position.read_interval->size() == position.interval.size())
      position.cigar.emplace().Append(position.interval.size(), 'M');
    return {};
  }

  // Gives every piece its row, and returns the window's columns.
  Result<Range> LayOut() {
    v1::Segment host;
    if (window_.path == nullptr) WEFT_TRY(segments_.Read(window_.segment, host));
    const Pads own(host.pads());
    pads_ = insertions_.Widen(own);
    const bool widened = pads_ != own;
    uint64_t reach = std::max(host.length(), window_.range.begin);
    for (Piece& piece : pieces_) {
      const Position& position = piece.position;
      reach = std::max(reach, position.interval.end);
      if (piece.stored && !widened) {
        piece.row = *std::move(piece.stored);
      } else if (position.cigar) {
        piece.row = LayOutRow(pads_, position.interval.begin, *position.cigar);
      } else {
        const uint64_t first = pads_.ColumnOf(position.interval.begin);
        piece.row.columns = {first, std::max(first, pads_.ColumnAfter(position.interval.end))};
      }
    }
    std::stable_sort(pieces_.begin(), pieces_.end(), [](const Piece& a, const Piece& b) {
      return a.row.columns.begin < b.row.columns.begin;
    });
    const Range range = window_.range;
    return Range{
        range.begin == 0 ? 0 : pads_.ColumnOf(range.begin),
        range.end == kMaxCoordinate ? pads_.ColumnOf(reach) : pads_.ColumnAfter(range.end)};
  }

  Result<std::string> BasesOf(std::optional<SegmentId> segment, Range range) {
    std::string bases;
    if (segment && range.size() > 0) WEFT_TRY(segments_.AppendBases(*segment, range, bases));
    bases.resize(range.size(), kUnknown);
    return bases;
  }

  Result<std::string> ConsensusBases(Range range) {
    if (window_.path == nullptr) return BasesOf(window_.segment, range);
    std::string bases;
    const uint64_t start = window_.path->record->start();
    if (range.size() == 0) return bases;
    WEFT_TRY(SpellPath(context_, window_.path->path, {range.begin - start, range.end - start},
                       false, [&](std::string_view part) {
                         bases += part;
                         return Status();
                       }));
    bases.resize(range.size(), kUnknown);
    return bases;
  }

  Status EmitConsensus(Range block, Visitor<const v1::LayoutRow&> emit) {
    v1::LayoutRow row = window_.NewRow();
    row.set_consensus(true);
    row.set_read(window_.sequence);
    SetInterval(pads_.BasesIn(block), *row.mutable_interval());
    row.set_column(block.begin - first_column_);
    WEFT_ASSIGN(const std::string bases, ConsensusBases(ToRange(row.interval())));
    row.set_text(WithDashes(pads_, block, bases));
    return emit(row);
  }

  Status EmitPiece(const Piece& piece, Range block, Visitor<const v1::LayoutRow&> emit) {
    const Range columns = piece.row.columns;
    const Range shown{std::max(block.begin, columns.begin) - columns.begin,
                      std::min(block.end, columns.end) - columns.begin};
    const Range offsets = piece.row.pads.BasesIn(shown);
    std::string bases(offsets.size(), kUnknown);
    if (piece.position.cigar) {
      const Range part = *piece.position.read_interval;
      const bool reverse = piece.position.reverse;
      WEFT_ASSIGN(bases,
                  BasesOf(piece.segment,
                          reverse ? Range{part.end - offsets.end, part.end - offsets.begin}
                                  : Range{part.begin + offsets.begin, part.begin + offsets.end}));
      if (reverse) bases = ReverseComplement(bases);
    }
    v1::LayoutRow row = piece.description;
    row.set_column(columns.begin + shown.begin - first_column_);
    row.set_text(WithDashes(piece.row.pads, shown, bases));
    return emit(row);
  }

  QueryContext& context_;
  const Window& window_;
  SegmentReader segments_;
  std::deque<Piece> pieces_;
  uint64_t held_bytes_ = 0;
  Insertions insertions_;
  Pads pads_;
  uint64_t first_column_ = 0;
};

}  // namespace

Result<uint64_t> AlignPieces(QueryContext& context, const Window& window,
                             Visitor<const v1::LayoutRow&> emit) {
  return Aligner(context, window).Run(emit);
}

}  // namespace weft::layout
