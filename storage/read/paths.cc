#include "storage/read/paths.h"

#include <algorithm>

#include "storage/encoding/bytes.h"
#include "storage/encoding/path_index.h"
#include "storage/read/name_lookup.h"

namespace weft {
namespace {

using PathSpans = std::vector<PathSpan>;

Graph::Shared<PathSpans> ReadIndexBlock(const Graph& graph, PathId path, uint64_t block) {
  const std::string key = PathIndexKey(path, block);
  return graph.store().Cached<PathSpans>(key, [&]() -> Result<PathSpans> {
    WEFT_ASSIGN(const std::string value, graph.store().Get(key));
    return DecodePathSpans(value);
  });
}

// A path's pieces, from the first for which a predicate stops being true.
class PieceCursor {
 public:
  PieceCursor(const Graph& graph, PathId path) : graph_(graph), path_(path) {}

  // Goes to the first piece for which `passed` is false, or else to the last. `passed` must be true
  // of a leaf exactly if it is true of the leaf's last piece.
  template <typename Predicate>
  Status SeekFirstNot(Predicate passed) {
    return Seek([&](const PathSpans& spans) {
      return std::min(CountLeading(spans, passed), spans.size() - 1);
    });
  }
  // Goes to the last piece for which `reached` is true, or else to the first. `reached` must be
  // true of a leaf exactly if it is true of the leaf's first piece.
  template <typename Predicate>
  Status SeekLast(Predicate reached) {
    return Seek([&](const PathSpans& spans) {
      return std::max<size_t>(CountLeading(spans, reached), 1) - 1;
    });
  }

  Status Next() {
    if (++index_ < leaf_->size()) return {};
    index_ = 0;
    WEFT_ASSIGN(leaf_, ReadIndexBlock(graph_, path_, ++block_));
    return {};
  }

  // Valid until the next call.
  Result<Stretch> Read() {
    const PathSpan& span = (*leaf_)[index_];
    WEFT_ASSIGN(walks_, graph_.Walks(span.tile));
    const Piece* piece = walks_->pieces.Find(path_, span.steps.begin);
    if (piece == nullptr || Range{piece->first_step, piece->end_step()} != span.steps ||
        piece->offsets != span.offsets) {
      return Status::DataLoss("a path's index disagrees with its pieces");
    }
    if (steps_.size() < piece->step_count) steps_.resize(piece->step_count);
    const std::span<LocalHandle> steps(steps_.data(), piece->step_count);
    WEFT_TRY(walks_->Decode(piece->route, steps));
    return Stretch::Of(*walks_, *piece, steps);
  }

 private:
  template <typename Predicate>
  static size_t CountLeading(const PathSpans& spans, Predicate predicate) {
    return static_cast<size_t>(std::ranges::partition_point(spans, predicate) - spans.begin());
  }

  Status Seek(absl::FunctionRef<size_t(const PathSpans&)> choose) {
    WEFT_ASSIGN(const auto directory, ReadIndexBlock(graph_, path_, 0));
    block_ = 1 + choose(*directory);
    WEFT_ASSIGN(leaf_, ReadIndexBlock(graph_, path_, block_));
    index_ = choose(*leaf_);
    return {};
  }

  const Graph& graph_;
  PathId path_;
  uint64_t block_ = 0;
  size_t index_ = 0;
  std::shared_ptr<const PathSpans> leaf_;
  std::shared_ptr<const TileWalks> walks_;
  std::vector<LocalHandle> steps_;
};

// The number of the first step of `stretch` whose offsets fail `predicate`, or the one after it.
template <typename Predicate>
uint64_t FirstStepNot(const Stretch& stretch, Predicate predicate) {
  uint64_t end = stretch.offsets.begin;
  for (size_t i = 0; i < stretch.steps.size(); ++i) {
    const uint64_t begin = i == 0 ? end : end - stretch.OverlapAt(i);
    end = begin + stretch.LengthAt(i);
    if (!predicate(Range{begin, end})) return stretch.first_step + i;
  }
  return stretch.first_step + stretch.steps.size();
}

}  // namespace

Graph::Shared<v1::Path> ReadPath(const Graph& graph, PathId id) {
  const std::string key = RecordKey(v1::RECORD_KIND_PATH, id);
  return graph.store().Cached<v1::Path>(key, [&]() -> Result<v1::Path> {
    WEFT_ASSIGN(const std::string value, graph.store().Get(key, /*keep_block=*/true));
    v1::Path path;
    if (!path.ParseFromString(value)) return Status::DataLoss("a path's record is unreadable");
    return path;
  });
}

Result<std::vector<PathId>> FindPaths(const Graph& graph, PathField field, std::string_view text) {
  WEFT_ASSIGN(const std::vector<uint64_t> numbers,
              LookUpName(graph.store(), NameSpace::OfPaths(field), text, graph.path_count()));
  return std::vector<PathId>(numbers.begin(), numbers.end());
}

Result<Range> StepsOverlapping(const Graph& graph, PathId path, Range offsets) {
  const auto ends_before = [&](Range span) { return span.end <= offsets.begin; };
  const auto starts_in_time = [&](Range span) { return span.begin < offsets.end; };
  PieceCursor cursor(graph, path);
  WEFT_TRY(cursor.SeekFirstNot([&](const PathSpan& span) { return ends_before(span.offsets); }));
  WEFT_ASSIGN(Stretch stretch, cursor.Read());
  const uint64_t first = FirstStepNot(stretch, ends_before);
  uint64_t end = FirstStepNot(stretch, starts_in_time);
  if (end == stretch.first_step + stretch.steps.size()) {
    WEFT_TRY(cursor.SeekLast([&](const PathSpan& span) { return starts_in_time(span.offsets); }));
    WEFT_ASSIGN(stretch, cursor.Read());
    end = FirstStepNot(stretch, starts_in_time);
  }
  return Range{first, std::max(first, end)};
}

Status ForEachStretch(const Graph& graph, PathId path, Range steps, Visitor<const Stretch&> visit) {
  if (steps.begin >= steps.end) return {};
  PieceCursor cursor(graph, path);
  WEFT_TRY(
      cursor.SeekFirstNot([&](const PathSpan& span) { return span.steps.end <= steps.begin; }));
  while (true) {
    WEFT_ASSIGN(const Stretch stretch, cursor.Read());
    const Range held{stretch.first_step, stretch.first_step + stretch.steps.size()};
    if (steps.begin < held.begin || steps.begin >= held.end)
      return Status::DataLoss("a path lacks some of its steps");
    WEFT_TRY(
        visit(stretch.Slice(steps.begin - held.begin, std::min(steps.end, held.end) - held.begin)));
    if (held.end >= steps.end) return {};
    steps.begin = held.end;
    WEFT_TRY(cursor.Next());
  }
}

Status ForEachStep(const Stretch& stretch, Visitor<const Step&> visit) {
  const TileSegments& segments = *stretch.tile->segments;
  Step step{.offsets = {0, stretch.offsets.begin}};
  for (size_t i = 0; i < stretch.steps.size(); ++i) {
    step.handle = segments.Global(stretch.steps[i]);
    step.name = segments.name(stretch.steps[i] / 2);
    step.number = stretch.first_step + i;
    step.offsets.begin = step.offsets.end - (i == 0 ? 0 : stretch.OverlapAt(i));
    step.offsets.end = step.offsets.begin + stretch.LengthAt(i);
    step.entry = i == 0 ? stretch.entry : Entry::kEdge;
    WEFT_TRY(visit(step));
  }
  return {};
}

Status ForEachStep(const Graph& graph, PathId path, Range steps, Visitor<const Step&> visit) {
  return ForEachStretch(graph, path, steps,
                        [&](const Stretch& stretch) { return ForEachStep(stretch, visit); });
}

Status ForEachStatedJoin(const Graph& graph, PathId path, Range joins,
                         Visitor<std::string_view, uint64_t> visit) {
  while (joins.begin < joins.end) {
    const uint64_t block = joins.begin / kJoinsPerBlock;
    const uint64_t stop = std::min(joins.end, (block + 1) * kJoinsPerBlock);
    WEFT_ASSIGN(const std::string value,
                graph.store().Get(JoinsKey(path, block), /*keep_block=*/true));
    ByteReader reader(value);
    for (uint64_t run_end = block * kJoinsPerBlock; joins.begin < stop;) {
      run_end = std::min(stop, run_end + reader.Below(kJoinsPerBlock + 1));
      const std::string_view text = reader.Section();
      if (!reader.ok()) return Status::DataLoss("a path's overlaps are cut short");
      if (run_end <= joins.begin) continue;
      WEFT_TRY(visit(text, run_end - joins.begin));
      joins.begin = run_end;
    }
  }
  return {};
}

}  // namespace weft
