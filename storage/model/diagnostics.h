// Where an import is in its files, and what it has found wrong with them.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/status.h"

namespace weft {

struct Location {
  uint32_t file = 0;  // 0 stands for what an earlier import stored, which is never reported on.
  uint64_t line = 0;  // From 1. 0 stands for the file as a whole.
  friend auto operator<=>(const Location&, const Location&) = default;
};

// Not thread-safe.
class Diagnostics {
 public:
  struct Mode {
    bool strict = false;    // Deviations are errors.
    bool list_all = false;  // For validation: go on after an error, and list every finding.
  };
  struct Finding {
    std::string kind;     // A stable identifier. Empty for an error that is no deviation.
    std::string message;  // "file:line: cause".
    uint64_t count = 1;
    bool error = false;
  };
  // With `list_all`, findings past this many are only counted, by kind.
  static constexpr size_t kMaxListed = 1000;

  explicit Diagnostics(Mode mode) : mode_(mode) {}

  void BeginFile(std::string_view name);
  // The line reader keeps this current. Set it to add a record that was held back.
  void set_here(Location location) { here_ = location; }
  void set_line(uint64_t line) { here_.line = line; }
  Location here() const { return here_; }
  std::string Describe(Location location) const;  // "file:line"

  // The error "file:line: cause". Records nothing.
  template <typename... Arguments>
  Status ErrorAt(Location where, fmt::format_string<Arguments...> cause,
                 Arguments&&... arguments) const {
    return MakeError(where, fmt::format(cause, std::forward<Arguments>(arguments)...));
  }
  template <typename... Arguments>
  Status Error(fmt::format_string<Arguments...> cause, Arguments&&... arguments) const {
    return ErrorAt(here_, cause, std::forward<Arguments>(arguments)...);
  }

  // Reports something that breaks the specification but has an obvious reading. It is a warning,
  // once for each `kind` (such as "unknown-line"), or in strict mode the error returned.
  template <typename... Arguments>
  Status DeviationAt(Location where, std::string_view kind, fmt::format_string<Arguments...> cause,
                     Arguments&&... arguments) {
    if (where.file == 0 || CountRepeat(kind)) return {};
    return AddDeviation(where, kind, fmt::format(cause, std::forward<Arguments>(arguments)...));
  }
  template <typename... Arguments>
  Status Deviation(std::string_view kind, fmt::format_string<Arguments...> cause,
                   Arguments&&... arguments) {
    return DeviationAt(here_, kind, cause, std::forward<Arguments>(arguments)...);
  }

  // Pass the outcome of each line or record through this. With `list_all`, an InvalidInput error
  // is recorded and success returned, so that reading goes on. Anything else is returned as is.
  Status Recover(Status status) { return status.ok() ? Status() : RecoverFrom(std::move(status)); }

  const std::vector<Finding>& findings() const { return findings_; }
  bool has_errors() const;

 private:
  Status MakeError(Location where, std::string_view cause) const;
  // Counts a finding that needs no message of its own, or returns false.
  bool CountRepeat(std::string_view kind);
  Status AddDeviation(Location where, std::string_view kind, std::string_view cause);
  Status RecoverFrom(Status error);

  Mode mode_;
  std::vector<std::string> files_ = {"the stored graph"};
  Location here_;
  std::vector<Finding> findings_;
};

}  // namespace weft
