// A block of the segment name index: names in key order, each with its id.
#pragma once

#include <string>
#include <string_view>

#include "storage/encoding/bytes.h"
#include "storage/model/handle.h"

namespace weft {

// A block is stored under the key of its last name, so one seek finds the block for any name.
inline constexpr size_t kNamesPerBlock = 128;

class NameBlockWriter {
 public:
  void Add(std::string_view name, SegmentId id) {
    PutFrontCoded(name, last_name_, value_);
    PutDelta(id, last_id_, value_);
    last_name_ = name;
    last_id_ = id;
  }

  const std::string& last_name() const { return last_name_; }
  const std::string& value() const { return value_; }

 private:
  std::string value_;
  std::string last_name_;
  SegmentId last_id_ = 0;
};

class NameBlockReader {
 public:
  NameBlockReader(std::string_view value, SegmentId segment_count)
      : reader_(value), segment_count_(segment_count) {}

  // False at the end, or at damage.
  bool Next() {
    if (reader_.empty()) return false;
    reader_.FrontCoded(name_);
    id_ = reader_.Delta(id_);
    return ok();
  }
  bool ok() const { return reader_.ok() && id_ < segment_count_; }

  const std::string& name() const { return name_; }
  SegmentId id() const { return static_cast<SegmentId>(id_); }

 private:
  ByteReader reader_;
  SegmentId segment_count_;
  std::string name_;
  uint64_t id_ = 0;
};

}  // namespace weft
