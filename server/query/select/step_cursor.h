#pragma once

#include "storage/read/tile_walks.h"

namespace weft {

// Walks a stretch and keeps track of where each step lies. All inline, for the hottest loops:
//
//   for (StepCursor step(stretch); !step.done(); step.Next()) ...
class StepCursor {
 public:
  explicit StepCursor(const Stretch& stretch)
      : stretch_(stretch),
        offsets_{stretch.offsets.begin, stretch.offsets.begin + stretch.LengthAt(0)} {}

  bool done() const { return index_ == stretch_.steps.size(); }
  void Next() {
    if (++index_ == stretch_.steps.size()) return;
    offsets_.begin = offsets_.end - stretch_.OverlapAt(index_);
    offsets_.end = offsets_.begin + stretch_.LengthAt(index_);
  }

  uint32_t index() const { return index_; }
  uint64_t number() const { return stretch_.first_step + index_; }
  LocalHandle local() const { return stretch_.steps[index_]; }
  Handle handle() const { return stretch_.tile->segments->Global(local()); }
  Range offsets() const { return offsets_; }  // From the path's first base.

 private:
  Stretch stretch_;
  uint32_t index_ = 0;
  Range offsets_;
};

}  // namespace weft
