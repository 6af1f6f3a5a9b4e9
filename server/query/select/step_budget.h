#pragma once

#include <cstdint>
#include <memory>

#include "server/query/context.h"

namespace weft {

// Counts the path steps that one selection reads against their limit, and polls for cancellation.
class StepBudget {
 public:
  explicit StepBudget(QueryContext& context) : context_(context) {}

  QueryContext& context() const { return context_; }
  const Graph& graph() const { return context_.graph(); }

  Status Charge(uint64_t steps) {
    spent_ += steps;
    WEFT_TRY(context_.limits().selection_steps.Check(spent_));
    return context_.Poll();
  }

  // Reads a tile and charges all of its steps.
  Graph::Shared<TileSteps> Read(TileId tile) {
    WEFT_ASSIGN(std::shared_ptr<const TileSteps> steps, graph().Steps(tile));
    uint64_t count = 0;
    for (const Piece& piece : steps->pieces()) count += piece.step_count;
    WEFT_TRY(Charge(count));
    return steps;
  }

 private:
  QueryContext& context_;
  uint64_t spent_ = 0;
};

}  // namespace weft
