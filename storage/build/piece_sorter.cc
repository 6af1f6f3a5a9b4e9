#include "storage/build/piece_sorter.h"

#include "storage/encoding/bytes.h"

namespace weft {

Status PieceSorter::Add(TileId tile, const Piece& piece, LocalHandle first,
                        std::string_view choices) {
  std::string key;
  PutOrdered(tile, key);
  PutOrdered(piece.path, key);
  PutOrdered(piece.first_step, key);
  std::string value;
  for (const uint64_t field :
       {uint64_t{piece.step_count}, piece.offsets.begin, piece.offsets.size(),
        static_cast<uint64_t>(piece.entry), uint64_t{first}}) {
    PutVarint(field, value);
  }
  return sorter_.Add(key, value.append(choices));
}

Status PieceSorter::PutAll(TileId tile_count, PutEntry put) {
  TileId tile = 0;
  TilePieces::Encoder encoder;
  const auto advance_to = [&](TileId next) {
    for (; tile < next; ++tile)
      WEFT_TRY(put(TileKey(Family::kPieces, tile), std::exchange(encoder, {}).Finish()));
    return Status();
  };
  WEFT_TRY(sorter_.Drain([&](std::string_view key_bytes, std::string_view value_bytes) {
    ByteReader key(key_bytes);
    ByteReader value(value_bytes);
    WEFT_TRY(advance_to(key.Ordered<TileId>()));
    Piece piece;
    piece.path = key.Ordered<PathId>();
    piece.first_step = key.Ordered<uint64_t>();
    piece.step_count = static_cast<uint32_t>(value.Varint());
    piece.offsets.begin = value.Varint();
    piece.offsets.end = piece.offsets.begin + value.Varint();
    piece.entry = static_cast<Entry>(value.Varint());
    const auto first = static_cast<LocalHandle>(value.Varint());
    encoder.Add(piece, first, value.Rest());
    return Status();
  }));
  return advance_to(tile_count);
}

}  // namespace weft
