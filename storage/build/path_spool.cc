#include "storage/build/path_spool.h"

#include <algorithm>

#include "storage/encoding/keys.h"

namespace weft {

void PathSpool::Begin() {
  current_ = {.steps = {steps_.size(), 0}, .joins = {joins_.size(), 0}};
  last_step_ = {};
  step_frame_.clear();
  join_frame_.clear();
  run_count_ = 0;
}

Status PathSpool::AddSteps(std::span<const Handle> steps) {
  constexpr size_t kBatch = 256;
  constexpr size_t kFrameBytes = size_t{32} << 10;
  current_.step_count += steps.size();
  while (!steps.empty()) {
    char codes[kBatch * kMaxVarintBytes];
    char* out = codes;
    int64_t last = last_step_.bits();
    const std::span<const Handle> batch = steps.first(std::min(kBatch, steps.size()));
    for (const Handle step : batch) {
      out = WriteVarint(ZigZag(step.bits() - last) + 1, out);
      last = step.bits();
    }
    last_step_ = batch.back();
    step_frame_.append(codes, static_cast<size_t>(out - codes));
    if (step_frame_.size() >= kFrameBytes) WEFT_TRY(FlushSteps());
    steps = steps.subspan(batch.size());
  }
  return {};
}

void PathSpool::AddJump() { PutVarint(kJumpCode, step_frame_); }

Status PathSpool::AddJoins(std::string_view text, uint64_t count) {
  if (text != run_text_) {
    CloseJoinRun();
    run_text_ = text;
  }
  while (count > 0) {
    const uint64_t taken = std::min(count, kJoinsPerBlock - current_.join_count % kJoinsPerBlock);
    run_count_ += taken;
    current_.join_count += taken;
    count -= taken;
    if (current_.join_count % kJoinsPerBlock == 0) WEFT_TRY(FlushJoins());
  }
  return {};
}

Status PathSpool::End(v1::Path::Kind kind, Location location) {
  WEFT_TRY(FlushSteps());
  WEFT_TRY(FlushJoins());
  current_.steps.end = steps_.size();
  current_.joins.end = joins_.size();
  current_.kind = kind;
  current_.location = location;
  paths_.push_back(current_);
  Begin();
  return {};
}

Status PathSpool::FlushSteps() {
  Status status = step_frame_.empty() ? Status() : steps_.AppendFrame(step_frame_);
  step_frame_.clear();
  return status;
}

void PathSpool::CloseJoinRun() {
  if (run_count_ == 0) return;
  PutVarint(std::exchange(run_count_, 0), join_frame_);
  PutSection(run_text_, join_frame_);
}

Status PathSpool::FlushJoins() {
  CloseJoinRun();
  Status status = join_frame_.empty() ? Status() : joins_.AppendFrame(join_frame_);
  join_frame_.clear();
  return status;
}

}  // namespace weft
