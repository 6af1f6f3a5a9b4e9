// What follows from reads' names: repeats, mates and line order.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "importers/importer.h"
#include "importers/solid/metadata.h"
#include "storage/model/solid_read.h"
#include "storage/model/unique_names.h"

namespace weft::solid {

// Serves all files of an import, since mates may come in separate ones. The names themselves are
// held only by the sink.
class ReadNames {
 public:
  explicit ReadNames(const ImportContext& context)
      : sink_(context.sink), diagnostics_(context.diagnostics), unique_(context.sink) {}

  // If the name is taken, appends "#2", "#3" and so on. No name in a file can hold a "#".
  void MakeUnique(v1::Placement& read);

  // Pairs a read that was just added with its mate, and returns the mate if it has come. With
  // `needs_mate`, Finish reports a mate that never does.
  Result<std::optional<SegmentId>> Pair(SegmentId read, bool needs_mate);
  Status Finish();

 private:
  struct Waiting {
    SegmentId read;
    uint32_t file;
    uint64_t line;
  };

  GraphSink& sink_;
  Diagnostics& diagnostics_;
  UniqueNames unique_;
  std::deque<Waiting> waiting_;
  v1::Constraint pair_;
};

// Checks the reads of one file against its ##line-order.
class OrderCheck {
 public:
  // `mate` is the read's mate if that came earlier.
  Status Next(LineOrder order, const FragmentKey& key, SegmentId read,
              std::optional<SegmentId> mate, Diagnostics& diagnostics);

 private:
  FragmentKey last_key_;
  std::optional<SegmentId> last_read_;
};

}  // namespace weft::solid
