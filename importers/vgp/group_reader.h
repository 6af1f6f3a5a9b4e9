// Group lines, each of which takes in the objects that follow it.
#pragma once

#include <cstdint>
#include <optional>

#include "importers/vgp/object.h"

namespace weft::vgp {

class GroupReader {
 public:
  GroupReader(const OpenFile& file, Tally& tally) : file_(file), tally_(tally) {}

  // Call End first.
  void Begin(const Line& line);
  // Call before each numbered object, once the one before it is added.
  Status BeginObject();
  // Adds the open group, if any.
  Status End();

  // Some group line had to be kept as written.
  bool has_uncounted() const { return has_uncounted_; }

 private:
  Status CheckSize(uint64_t members) const;
  Status AddRecords(uint64_t members);

  const OpenFile& file_;
  Tally& tally_;
  std::optional<v1::Group> group_;
  Location where_;
  uint64_t first_ = 0;          // Objects before it.
  uint64_t first_segment_ = 0;  // Segments before it.
  std::optional<int64_t> stated_size_;
  bool has_uncounted_ = false;
};

}  // namespace weft::vgp
