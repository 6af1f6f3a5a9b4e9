#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "importers/importer.h"

namespace weft::gfa {

// Hands the steps of a P or W line to the sink, as their text arrives in parts of any size.
class StepParser {
 public:
  explicit StepParser(const ImportContext& context) : context_(context) {}

  void Begin();

  // ">a<b"
  Status AddWalkText(std::string_view text);
  Status EndWalk();

  // "a+,b-;c+"
  Status AddPathText(std::string_view text);
  Status EndPath();

  uint64_t step_count() const { return step_count_; }
  bool has_jumps() const { return has_jumps_; }
  // For a path that has ended: the separator after its last step, or '\0'.
  char trailing_separator() const { return unfinished_.empty() ? separator_ : '\0'; }

 private:
  Status Hold(std::string_view text);
  Status AddHeldWalkStep();
  Status AddHeldPathStep();
  Status AddJump();
  Status Flush();

  const ImportContext& context_;
  std::array<NamedStep, 512> batch_;
  size_t batch_size_ = 0;
  std::string unfinished_;  // A step that the last part may have cut short.
  char separator_ = '\0';   // The one before it.
  uint64_t step_count_ = 0;
  bool has_jumps_ = false;
};

}  // namespace weft::gfa
