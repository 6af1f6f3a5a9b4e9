#include "storage/build/record_spool.h"

#include <fmt/core.h>

namespace weft {

RecordSpool::RecordSpool(const std::filesystem::path& directory) {
  while (spools_.size() < v1::RecordKind_ARRAYSIZE) spools_.emplace_back(directory);
}

Status RecordSpool::Add(v1::RecordKind kind, const google::protobuf::MessageLite& record) {
  if (!record.SerializeToString(&bytes_))
    return Status::LimitExceeded("one record takes more than 2 GiB");
  ++counts_[kind];
  return spools_[kind].AppendFrame(bytes_);
}

Status RecordSpool::ForEach(v1::RecordKind kind, google::protobuf::MessageLite& record,
                            Visitor<uint64_t, std::string_view> visit) const {
  SpoolReader reader(spools_[kind]);
  for (uint64_t number = 0, count = Count(kind), offset = 0; number < count; ++number) {
    WEFT_ASSIGN(const std::string_view bytes, reader.ReadFrame(offset));
    if (!record.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) {
      return Status::InvalidInput(fmt::format("{} number {} holds a name that is not UTF-8",
                                              record.GetTypeName(), number + 1));
    }
    WEFT_TRY(visit(number, bytes));
  }
  return {};
}

}  // namespace weft
