#include "storage/build/stated_joins.h"

#include "storage/model/cigar.h"
#include "storage/model/text.h"

namespace weft {
namespace {

StatedJoins::Join ParseJoin(std::string_view text) {
  if (const std::optional<Cigar> cigar = Cigar::Parse(text))
    return {.over_edge = -static_cast<int64_t>(cigar->QueryLength())};
  if (!text.ends_with('J')) return {};
  constexpr auto kFarthest = static_cast<int64_t>(kMaxCoordinate);
  const std::optional<int64_t> distance = ParseSigned(text.substr(0, text.size() - 1));
  return distance ? StatedJoins::Join{.over_gap = std::clamp(*distance, -kFarthest, kFarthest)}
                  : StatedJoins::Join();
}

}  // namespace

void StatedJoins::Start(const SpooledPath& path) {
  // The segments of a stable sequence abut, whatever their links say.
  const bool stable =
      path.kind == v1::Path::KIND_STABLE_REFERENCE || path.kind == v1::Path::KIND_STABLE_ALTERNATE;
  binding_ = stable || (path.join_count > 0 && path.join_count + 1 == path.step_count);
  current_ = stable ? Join{0, 0} : Join();
  run_left_ = stable ? path.step_count : 0;
  offset_ = path.joins.begin;
  frame_ = ByteReader({});
}

Status StatedJoins::ReadRun() {
  if (frame_.empty()) {
    WEFT_ASSIGN(const std::string_view frame, reader_.ReadFrame(offset_));
    frame_ = ByteReader(frame);
  }
  run_left_ = frame_.Varint() - 1;
  current_ = ParseJoin(frame_.Section());
  return {};
}

}  // namespace weft
