// The overlaps and distances that a spooled path states for itself.
#pragma once

#include <optional>

#include "storage/build/path_spool.h"

namespace weft {

// Gives a path's joins one junction at a time.
class StatedJoins {
 public:
  // Each is absent where the edge or gap decides.
  struct Join {
    std::optional<int64_t> over_edge;
    std::optional<int64_t> over_gap;
  };

  explicit StatedJoins(const Spool& joins) : reader_(joins) {}

  void Start(const SpooledPath& path);
  // Whether the path's joins can differ from its edges'.
  bool binding() const { return binding_; }

  const Join& current() const { return current_; }
  // Moves to the next junction; the first call, to the first. Requires binding().
  Status Advance() { return run_left_-- > 0 ? Status() : ReadRun(); }

 private:
  Status ReadRun();

  SpoolReader reader_;
  uint64_t offset_ = 0;
  ByteReader frame_{{}};
  uint64_t run_left_ = 0;
  bool binding_ = false;
  Join current_;
};

}  // namespace weft
