// Feature lines, in the order that was asked for.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <deque>
#include <optional>
#include <string>

#include "server/export/writer.h"
#include "storage/build/spool.h"
#include "storage/model/solid_read.h"
#include "storage/read/segment_reader.h"

namespace weft::solid {

// In the source's order, lines are written as they come. In any other they wait in a scratch file.
class ReadLines {
 public:
  explicit ReadLines(const ExportJob& job);

  // `read` is shaped as solid_read.h describes. Its attribute i, not its host, is written.
  Status Add(const v1::Placement& read);
  Status Finish();

 private:
  struct Held {
    FragmentKey key;
    uint64_t offset = 0;
    std::optional<uint64_t> mate_offset;  // Of the R3 line that follows it.
    bool follows_mate = false;
  };

  // For a reference whose bases came after the reads were stored.
  Status DeriveFromHost(v1::Placement& read);
  void Format(const v1::Placement& read);
  void FormatAttributes(const v1::Placement& read);
  Status Hold(const v1::Placement& read);

  const ExportJob& job_;
  SegmentReader segments_;
  std::string line_;
  Spool spool_;
  std::deque<Held> held_;
  absl::flat_hash_map<std::string, size_t> unpaired_;  // By name, into `held_`.
};

}  // namespace weft::solid
