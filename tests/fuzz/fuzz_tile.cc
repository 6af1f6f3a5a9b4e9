// Any bytes, as any stored value, are decoded or refused, and what is decoded can be read whole.
#include <cstdlib>

#include "storage/encoding/bytes.h"
#include "storage/encoding/name_block.h"
#include "storage/encoding/packed_bases.h"
#include "storage/encoding/path_index.h"
#include "storage/read/paths.h"

namespace weft {
namespace {

constexpr uint32_t kTileSize = 4;

// The values of a tile's segments, links and pieces, each as a section.
Status WalkTile(ByteReader& values) {
  const auto walks = std::make_shared<TileWalks>();
  WEFT_ASSIGN(TileSegments segments, TileSegments::Decode(values.Section(), kTileSize, kTileSize));
  walks->segments = std::make_shared<TileSegments>(std::move(segments));
  WEFT_ASSIGN(const TileLinks links, TileLinks::Decode(values.Section(), 3 * kTileSize));
  std::string text;
  for (size_t i = 0; i < links.links().size(); ++i)
    text = links.style(links.links()[i]).overlap + std::string(links.tags(i));
  walks->table = StepTable(TileArcs(links, kTileSize, kTileSize));
  WEFT_ASSIGN(walks->pieces, TilePieces::Decode(values.Section(), kTileSize));
  WEFT_ASSIGN(const TileSteps tile, TileSteps::Decode(walks));
  for (const Piece& piece : tile.pieces()) {
    const Stretch stretch = Stretch::Of(*walks, piece, tile.StepsOf(piece));
    WEFT_TRY(
        ForEachStep(stretch.Slice(piece.step_count / 2, piece.step_count), [&](const Step& step) {
          text = step.name;
          return Status();
        }));
  }
  return {};
}

Status DecodeValue(std::string_view bytes) {
  ByteReader reader(bytes);
  switch (reader.Varint() % 8) {
    case 1:
      return UnpackBases(reader.Rest()).status();
    case 2:
      return DecodePathSpans(reader.Rest()).status();
    case 3:
      for (NameBlockReader block(reader.Rest(), 100); block.Next();) {
      }
      return {};
    case 4: {
      const std::string_view letters = reader.Rest();
      const Result<std::string> unpacked = UnpackBases(PackBases(letters));
      if (!unpacked.ok() || *unpacked != letters) std::abort();
      return {};
    }
    default:
      return WalkTile(reader);
  }
}

}  // namespace
}  // namespace weft

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  const weft::Status status = weft::DecodeValue({data, size});
  if (!status.ok() && status.code() != weft::Code::kDataLoss) std::abort();
  return 0;
}
