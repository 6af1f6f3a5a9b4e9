// The steps and stated joins of an import's paths, on disk until the topology is known.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "storage/build/spool.h"
#include "storage/encoding/bytes.h"
#include "storage/model/diagnostics.h"
#include "storage/model/handle.h"
#include "weft/v1/model.pb.h"

namespace weft {

struct SpooledPath {
  // Frames of varints: kJumpCode, or one more than the zigzag difference from the last handle.
  Range steps;
  // One frame for each kJoinsPerBlock joins, as it will be stored: runs of a count and a text.
  Range joins;
  uint64_t step_count = 0;
  uint64_t join_count = 0;
  Location location;
  v1::Path::Kind kind = v1::Path::KIND_NAMED;
};

class PathSpool {
 public:
  static constexpr uint64_t kJumpCode = 0;

  explicit PathSpool(const std::filesystem::path& directory)
      : steps_(directory), joins_(directory) {}

  void Begin();
  Status AddSteps(std::span<const Handle> steps);
  void AddJump();
  Status AddJoins(std::string_view text, uint64_t count);
  uint64_t pending_steps() const { return current_.step_count; }
  Status End(v1::Path::Kind kind, Location location);

  const std::vector<SpooledPath>& paths() const { return paths_; }
  const Spool& steps() const { return steps_; }
  const Spool& joins() const { return joins_; }

 private:
  Status FlushSteps();
  void CloseJoinRun();
  Status FlushJoins();

  Spool steps_;
  Spool joins_;
  std::vector<SpooledPath> paths_;
  SpooledPath current_;
  Handle last_step_;
  std::string step_frame_;
  std::string join_frame_;
  std::string run_text_;
  uint64_t run_count_ = 0;
};

}  // namespace weft
