#include "storage/read/verify.h"

#include <fmt/core.h>

#include "storage/encoding/name_block.h"
#include "storage/model/text.h"
#include "storage/read/edge_reader.h"
#include "storage/read/paths.h"
#include "storage/read/records.h"
#include "storage/read/segment_reader.h"

namespace weft {
namespace {

Status ExpectCount(std::string_view what, uint64_t found, uint64_t recorded) {
  if (found == recorded) return {};
  return Status::DataLoss(fmt::format("found {} {} where {} are recorded", found, what, recorded));
}

class Verifier {
 public:
  Verifier(const Graph& graph, Visitor<> poll) : graph_(graph), poll_(poll), segments_(graph) {}

  Status Run() {
    WEFT_TRY(graph_.store().VerifyChecksums());
    for (TileId tile = 0; tile < graph_.tile_count(); ++tile)
      WEFT_TRY(CheckTile(tile).WithContext(fmt::format("tile {}", tile)));
    WEFT_TRY(ExpectCount("bases", bases_, graph_.info().counts().bases()));
    WEFT_TRY(ExpectCount("links", links_, graph_.info().links()));
    WEFT_TRY(CheckSegmentNames());
    WEFT_TRY(ForEachRecord<v1::Path>(graph_, [this](uint64_t id, const v1::Path& path) {
      return CheckPath(static_cast<PathId>(id), path)
          .WithContext(fmt::format("path \"{}\"", Excerpt(path.name())));
    }));
    WEFT_TRY(ExpectCount("steps", steps_in_tiles_, steps_in_paths_));
    WEFT_TRY((CheckRecords<v1::Edge, v1::Gap, v1::Placement, v1::Group, v1::Relation,
                           v1::Constraint, v1::Feature, v1::Map, v1::Note>()));
    return CheckSegmentIndex();
  }

 private:
  Status CheckTile(TileId tile) {
    WEFT_TRY(poll_());
    v1::Segment segment;
    for (SegmentId id = graph_.FirstOf(tile), end = id + graph_.SizeOf(tile); id < end; ++id) {
      WEFT_TRY(segments_.Read(id, segment));
      WEFT_TRY(segments_.ForEachBaseChunk(id, {0, segment.length()},
                                          [](std::string_view) { return Status(); }));
      bases_ += segment.placeholder() ? 0 : segment.length();
    }
    WEFT_TRY(ForEachLinkOfTile(graph_, tile, [this](const LinkView&) {
      ++links_;
      return Status();
    }));
    WEFT_ASSIGN(const auto steps, graph_.Steps(tile));
    for (const Piece& piece : steps->pieces()) {
      const Stretch stretch = Stretch::Of(steps->walks(), piece, steps->StepsOf(piece));
      WEFT_TRY(ExpectCount("bases in a piece's first step", stretch.Slice(0, 1).offsets.size(),
                           stretch.LengthAt(0)));
      steps_in_tiles_ += piece.step_count;
    }
    return {};
  }

  Status CheckSegmentNames() {
    const std::string family(1, static_cast<char>(Family::kSegmentNames));
    uint64_t count = 0;
    Cursor cursor = graph_.store().NewCursor();
    WEFT_ASSIGN(bool more, cursor.Seek(family));
    while (more && cursor.key().starts_with(family)) {
      for (NameBlockReader block(cursor.value(), graph_.segment_count()); block.Next(); ++count) {
        WEFT_ASSIGN(const std::string_view name, segments_.Name(block.id()));
        if (name != block.name())
          return Status::DataLoss(
              fmt::format("the name \"{}\" leads to another segment", Excerpt(block.name())));
      }
      WEFT_ASSIGN(more, cursor.Next());
    }
    return ExpectCount("indexed names", count, graph_.segment_count());
  }

  Status CheckPath(PathId id, const v1::Path& path) {
    uint64_t length = 0;
    WEFT_TRY(ForEachStretch(graph_, id, {0, path.step_count()}, [&](const Stretch& stretch) {
      length = stretch.offsets.end;
      return poll_();
    }));
    steps_in_paths_ += path.step_count();
    WEFT_TRY(ExpectCount("bases", length, path.length()));
    return ForEachStatedJoin(graph_, id, {0, path.stated_join_count()},
                             [](std::string_view, uint64_t) { return Status(); });
  }

  template <typename Record, typename... Others>
  Status CheckRecords() {
    WEFT_TRY(ForEachRecord<Record>(graph_, [this](uint64_t, const Record&) { return poll_(); }));
    if constexpr (sizeof...(Others) > 0) return CheckRecords<Others...>();
    return {};
  }

  // Each placement and feature has exactly one entry on its segment.
  Status CheckSegmentIndex() {
    uint64_t placements = 0;
    uint64_t features = 0;
    IndexEntry entry;
    Cursor cursor = graph_.store().NewCursor();
    WEFT_ASSIGN(bool more, cursor.Seek(entry.Key()));
    while (more && entry.Parse(cursor.key())) {
      if (entry.segment >= graph_.segment_count() && entry.segment != IndexEntry::kIdAxis) {
        return Status::DataLoss("a record is indexed under no segment");
      }
      placements += entry.role == SegmentRole::kHost ? 1 : 0;
      features += entry.role == SegmentRole::kFeature ? 1 : 0;
      WEFT_ASSIGN(more, cursor.Next());
    }
    WEFT_TRY(ExpectCount("indexed placements", placements, graph_.info().counts().placements()));
    return ExpectCount("indexed features", features, graph_.info().counts().features());
  }

  const Graph& graph_;
  Visitor<> poll_;
  SegmentReader segments_;
  uint64_t bases_ = 0;
  uint64_t links_ = 0;
  uint64_t steps_in_tiles_ = 0;
  uint64_t steps_in_paths_ = 0;
};

}  // namespace

Status VerifyGraph(const Graph& graph, Visitor<> poll) { return Verifier(graph, poll).Run(); }

}  // namespace weft
