#pragma once

#include <cstdint>
#include <string_view>

#include "storage/model/graph_sink.h"

namespace weft::fastq {

// Adds a group of segments, as several records if it is large.
class GroupWriter {
 public:
  GroupWriter(GraphSink& sink, std::string_view type, std::string_view name) : sink_(sink) {
    group_.mutable_type()->assign(type);
    group_.mutable_name()->assign(name);
  }

  Status Add(SegmentId segment, uint64_t following = 0) {
    v1::Group::Member& member = *group_.add_members();
    member.set_kind(v1::RECORD_KIND_SEGMENT);
    member.mutable_name()->assign(sink_.Name(segment));
    member.set_following(following);
    return group_.members_size() < kRecordMembers ? Status() : Flush();
  }

  Status Flush() {
    if (!group_.members().empty()) WEFT_TRY(sink_.Add(group_));
    group_.clear_members();
    return {};
  }

 private:
  static constexpr int kRecordMembers = 4096;

  GraphSink& sink_;
  v1::Group group_;
};

}  // namespace weft::fastq
