#include "storage/read/name_lookup.h"

#include "storage/encoding/bytes.h"

namespace weft {

Result<std::vector<uint64_t>> LookUpName(const Store& store, NameSpace space, std::string_view name,
                                         uint64_t count) {
  std::vector<uint64_t> numbers;
  if (count == 0) return numbers;
  const std::string prefix = RecordNamePrefix(space, name);
  Cursor cursor = store.NewCursor();
  WEFT_ASSIGN(bool more, cursor.Seek(prefix));
  while (more && cursor.key().starts_with(prefix)) {
    numbers.push_back(ByteReader(cursor.key().substr(prefix.size())).Ordered<uint64_t>());
    if (numbers.back() >= count) return Status::DataLoss("a name refers to no record");
    WEFT_ASSIGN(more, cursor.Next());
  }
  return numbers;
}

}  // namespace weft
