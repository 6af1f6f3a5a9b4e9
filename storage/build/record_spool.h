// The records of an import that are stored as messages, on disk until segments have their ids.
#pragma once

#include <deque>
#include <filesystem>
#include <string>
#include <string_view>

#include "storage/build/spool.h"
#include "storage/model/visitor.h"
#include "weft/v1/model.pb.h"

namespace weft {

class RecordSpool {
 public:
  explicit RecordSpool(const std::filesystem::path& directory);

  Status Add(v1::RecordKind kind, const google::protobuf::MessageLite& record);
  uint64_t Count(v1::RecordKind kind) const { return counts_[kind]; }

  // Parses each record of a kind into `record`, then visits its number and its bytes.
  Status ForEach(v1::RecordKind kind, google::protobuf::MessageLite& record,
                 Visitor<uint64_t, std::string_view> visit) const;

 private:
  std::deque<Spool> spools_;  // By kind.
  uint64_t counts_[v1::RecordKind_ARRAYSIZE] = {};
  std::string bytes_;
};

}  // namespace weft
