#include "storage/encoding/tile_pieces.h"

#include <algorithm>
#include <tuple>

#include "storage/encoding/bytes.h"
#include "storage/encoding/step_table.h"

namespace weft {
namespace {

constexpr uint64_t kEntryKinds = 4;

// Positions are written relative to the previous piece, if that is on the same path.
Piece BaselineFor(PathId path, const Piece& previous) {
  return path == previous.path ? previous : Piece();
}

}  // namespace

void TilePieces::Encoder::Add(const Piece& piece, LocalHandle first, std::string_view choices) {
  std::string route;
  PutVarint(first, route);
  PutVarint(piece.step_count, route);
  PutVarint(piece.offsets.size(), route);
  PutVarint(choices.size(), route);
  const auto known = static_cast<uint32_t>(route_numbers_.size());
  const auto [found, is_new] = route_numbers_.try_emplace(route + std::string(choices), known);
  if (is_new) {
    routes_ += route;
    choices_ += choices;
  }
  const Piece baseline = BaselineFor(piece.path, previous_);
  PutVarint((piece.path - previous_.path) * kEntryKinds + static_cast<uint64_t>(piece.entry),
            paths_);
  PutVarint(is_new ? 0 : found->second + 1, paths_);
  PutVarint(piece.first_step - baseline.end_step(), positions_);
  PutVarint(piece.offsets.begin - baseline.offsets.begin, positions_);
  previous_ = piece;
  ++piece_count_;
}

std::string TilePieces::Encoder::Finish() const {
  std::string value;
  PutVarint(route_numbers_.size(), value);
  PutVarint(piece_count_, value);
  value += routes_;
  PutSection(paths_, value);
  PutSection(positions_, value);
  return value + choices_;
}

Result<TilePieces> TilePieces::Decode(std::string_view value, uint32_t segment_count) {
  ByteReader reader(value);
  TilePieces tile;
  tile.routes_.resize(reader.Count());
  tile.pieces_.resize(reader.Count());
  uint64_t choice_bytes = 0;
  for (StoredRoute& route : tile.routes_) {
    route.first = static_cast<LocalHandle>(reader.Below(2 * uint64_t{segment_count}));
    route.step_count = static_cast<uint16_t>(reader.Below(kMaxPieceSteps + 1));
    route.length = reader.Below(kMaxCoordinate);
    route.choice_bytes = static_cast<uint32_t>(reader.Below(2 * uint64_t{kMaxPieceSteps}));
    route.choices_begin = std::exchange(choice_bytes, choice_bytes + route.choice_bytes);
    if (route.step_count == 0) return Status::DataLoss("a path piece has no steps");
  }
  ByteReader paths(reader.Section());
  ByteReader positions(reader.Section());
  tile.choices_.reserve(reader.remaining() + StepTable::kChoicePadding);
  tile.choices_ = reader.Rest();

  Piece previous;
  uint32_t routes_seen = 0;
  for (Piece& piece : tile.pieces_) {
    const uint64_t path_and_entry =
        paths.Below((uint64_t{UINT32_MAX} - previous.path) * kEntryKinds);
    piece.path = previous.path + static_cast<PathId>(path_and_entry / kEntryKinds);
    piece.entry = static_cast<Entry>(path_and_entry % kEntryKinds);
    const auto reference = static_cast<uint32_t>(paths.Below(uint64_t{routes_seen} + 1));
    piece.route = reference == 0 ? routes_seen++ : reference - 1;
    if (piece.route >= tile.routes_.size()) return Status::DataLoss("a path piece has no route");
    const Piece baseline = BaselineFor(piece.path, previous);
    piece.step_count = tile.routes_[piece.route].step_count;
    piece.first_step = baseline.end_step() + positions.Below(kMaxCoordinate);
    piece.offsets.begin = baseline.offsets.begin + positions.Below(kMaxCoordinate);
    piece.offsets.end = piece.offsets.begin + tile.routes_[piece.route].length;
    previous = piece;
  }
  if (!reader.ok() || !paths.finished() || !positions.finished() ||
      choice_bytes != tile.choices_.size()) {
    return Status::DataLoss("a tile's path pieces are cut short");
  }
  tile.choices_.append(StepTable::kChoicePadding, '\0');
  return tile;
}

std::span<const Piece> TilePieces::PiecesOf(PathId path) const {
  const auto found = std::ranges::equal_range(pieces_, path, {}, &Piece::path);
  return {found.begin(), found.end()};
}

const Piece* TilePieces::Find(PathId path, uint64_t step) const {
  const auto found = std::ranges::partition_point(pieces_, [&](const Piece& piece) {
    return piece.path < path || (piece.path == path && piece.end_step() <= step);
  });
  return found != pieces_.end() && found->path == path && found->first_step <= step ? &*found
                                                                                    : nullptr;
}

TilePieces::Route TilePieces::route(uint32_t number) const {
  const StoredRoute& route = routes_[number];
  return {
      route.first, route.step_count, {choices_.data() + route.choices_begin, route.choice_bytes}};
}

size_t TilePieces::MemoryBytes() const { return HeapBytes(pieces_, routes_, choices_); }

}  // namespace weft
