#include "storage/build/piece_cutter.h"

namespace weft {

// A choice takes less than half a word.
PieceCutter::PieceCutter(const Workshop& shop)
    : shop_(shop),
      frames_(shop.graph.paths.steps()),
      joins_(shop.graph.paths.joins()),
      choices_(kMaxPieceSteps / 2) {}

Result<PathMeasure> PieceCutter::Cut(PathId path) {
  path_ = &shop_.graph.paths.paths()[path];
  joins_.Start(*path_);
  measure_ = {};
  last_staged_ = 0;
  jumping_ = false;
  piece_ = {.path = path};
  progress_ = {};
  directory_.clear();
  for (uint64_t offset = path_->steps.begin; offset < path_->steps.end;) {
    WEFT_TRY(shop_.database.CheckCancelled());
    WEFT_ASSIGN(const std::string_view frame, frames_.ReadFrame(offset));
    WEFT_TRY(CutFrame(frame));
  }
  WEFT_TRY(ClosePiece());
  WEFT_TRY(CloseLeaf());
  WEFT_TRY(shop_.index.Add(PathIndexKey(path, 0), EncodePathSpans(directory_)));
  measure_.length = progress_.end;
  return measure_;
}

[[gnu::always_inline]] inline bool PieceCutter::Extend(Progress& progress, Handle step,
                                                       std::optional<int64_t> stated) {
  if (progress.step_count == 0 || progress.step_count == kMaxPieceSteps) return false;
  const uint32_t arc = progress.table->FindArc(progress.fork, step.bits() - progress.first_handle);
  if (arc == StepTable::kNoArc) return false;
  const uint64_t overlap = progress.table->Overlap(arc);
  if (stated && *stated != -static_cast<int64_t>(overlap)) return false;

  progress.bits |= uint64_t{arc - progress.fork.first_arc} << progress.bit_count;
  progress.bit_count += progress.fork.width;
  if (progress.bit_count >= 32) {
    choices_[progress.word_count++] = static_cast<uint32_t>(progress.bits);
    progress.bits >>= 32;
    progress.bit_count -= 32;
  }
  progress.fork =
      progress.table->ForkAt(static_cast<LocalHandle>(step.bits() - progress.first_handle));
  progress.end += shop_.topology.length(step.segment()) - overlap;
  ++progress.step_count;
  return true;
}

// Decoding, renumbering and cutting are separate loops, so that the cache misses of renumbering
// overlap each other.
Status PieceCutter::CutFrame(std::string_view frame) {
  constexpr size_t kBatch = 256;
  Handle steps[kBatch];
  for (ByteReader codes(frame); !codes.empty();) {
    size_t count = 0;
    bool jump = false;
    int64_t staged = last_staged_;
    while (count < kBatch && !codes.empty()) {
      const uint64_t code = codes.Varint();
      jump = code == PathSpool::kJumpCode;
      if (jump) break;
      staged += UnZigZag(code - 1);
      steps[count++] = Handle::FromBits(static_cast<uint32_t>(staged));
    }
    last_staged_ = staged;
    const std::span<Handle> batch(steps, count);
    for (Handle& step : batch) step = shop_.tiling.Final(step);
    WEFT_TRY(joins_.binding() ? CutSteps<true>(batch) : CutSteps<false>(batch));
    if (jump) jumping_ = progress_.step_count > 0;
  }
  return {};
}

template <bool kStatedJoins>
Status PieceCutter::CutSteps(std::span<const Handle> steps) {
  Progress progress = progress_;
  for (const Handle step : steps) {
    if (!shop_.topology.visited(step.segment())) [[unlikely]]
      NoteFirstVisit(step.segment());
    if (kStatedJoins && progress.step_count > 0) WEFT_TRY(joins_.Advance());
    const std::optional<int64_t> stated = kStatedJoins ? joins_.current().over_edge : std::nullopt;
    if (!jumping_ && Extend(progress, step, stated)) [[likely]]
      continue;
    progress_ = progress;
    WEFT_TRY(StartPiece(step));
    progress = progress_;
  }
  progress_ = progress;
  return {};
}

void PieceCutter::NoteFirstVisit(SegmentId id) {
  if (shop_.graph.segments.Has(shop_.tiling.Staged(id), kPlaceholder)) {
    if (!measure_.undefined_segment) measure_.undefined_segment = id;
  } else if (path_->kind != v1::Path::KIND_STABLE_ALTERNATE) {
    shop_.topology.MarkVisited(id);
  }
}

std::pair<Entry, int64_t> PieceCutter::Join(Handle from, Handle to) {
  const bool jump = std::exchange(jumping_, false);
  const std::optional<int64_t> usual =
      shop_.topology.Distance(from, to, jump ? ArcKind::kGap : ArcKind::kDovetail);
  const std::optional<int64_t>& stated =
      jump ? joins_.current().over_gap : joins_.current().over_edge;
  std::optional<PathMeasure::Junction>& missing =
      jump ? measure_.missing_gap : measure_.missing_edge;
  if (!usual && !missing) missing = {from, to};
  const int64_t distance =
      ClampDistance(stated.value_or(usual.value_or(0)), shop_.topology.length(from.segment()),
                    shop_.topology.length(to.segment()));
  if (!jump) return {usual ? Entry::kEdge : Entry::kUnlinked, distance};
  ++measure_.jumps;
  return {Entry::kGap, distance};
}

Status PieceCutter::StartPiece(Handle step) {
  if (progress_.step_count > 0) {
    WEFT_TRY(ClosePiece());
    const auto [entry, distance] =
        Join(Handle::FromBits(progress_.first_handle + progress_.fork.handle), step);
    piece_.entry = entry;
    piece_.first_step = piece_.end_step();
    piece_.offsets.begin = progress_.end + static_cast<uint64_t>(distance);
  }
  const TileId tile = shop_.tiling.TileOf(step.segment());
  const StepTable& table = shop_.topology.table(tile);
  const uint32_t first_handle = 2 * shop_.tiling.FirstOf(tile);
  piece_first_ = static_cast<LocalHandle>(step.bits() - first_handle);
  progress_ = {&table, first_handle, table.ForkAt(piece_first_), 1,
               piece_.offsets.begin + shop_.topology.length(step.segment())};
  return {};
}

Status PieceCutter::ClosePiece() {
  if (progress_.end >= kMaxCoordinate)
    return Status::OutOfRange("the path is too long for its coordinates");
  piece_.step_count = progress_.step_count;
  piece_.offsets.end = progress_.end;
  choices_[progress_.word_count] = static_cast<uint32_t>(progress_.bits);
  const std::string_view choices(reinterpret_cast<const char*>(choices_.data()),
                                 4 * size_t{progress_.word_count} + (progress_.bit_count + 7) / 8);
  const TileId tile = shop_.tiling.TileOf(progress_.first_handle / 2);
  WEFT_TRY(shop_.pieces.Add(tile, piece_, piece_first_, choices));
  leaf_.push_back({{piece_.first_step, piece_.end_step()}, piece_.offsets, tile});
  return leaf_.size() == kPiecesPerLeaf ? CloseLeaf() : Status();
}

Status PieceCutter::CloseLeaf() {
  if (leaf_.empty()) return {};
  directory_.push_back({{leaf_.front().steps.begin, leaf_.back().steps.end},
                        {leaf_.front().offsets.begin, leaf_.back().offsets.end}});
  const std::string value = EncodePathSpans(leaf_);
  leaf_.clear();
  return shop_.index.Add(PathIndexKey(piece_.path, directory_.size()), value);
}

}  // namespace weft
