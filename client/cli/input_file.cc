#include "client/cli/input_file.h"

#include "client/cli/checked.h"

namespace weft::cli {

Result<std::string_view> UploadSource::Next() {
  const client::Result<size_t> count = file_.read(block_);
  WEFT_TRY(Checked(count.status));
  const std::string_view block(block_.data(), *count);
  if (copy_ != nullptr) copy_->append(block);
  return block;
}

Status ForEachLineOf(const std::string& path, Visitor<std::string_view> visit) {
  const client::Upload file = client::Upload::FromFile(path);
  UploadSource source(file);
  return embedded::ForEachLine(file.name, source, visit);
}

Result<std::string> ReadSmallFile(const std::string& path) {
  constexpr size_t kMaxBytes = size_t{16} << 20;
  const client::Upload file = client::Upload::FromFile(path);
  std::string bytes;
  for (UploadSource source(file, &bytes); bytes.size() <= kMaxBytes;) {
    WEFT_ASSIGN(const std::string_view block, source.Next());
    if (bytes.empty()) return Status::InvalidInput(path + ": the file is empty");
    if (block.empty()) return bytes;
  }
  return Status::InvalidInput(path + ": the file is too large to be a key or a token");
}

}  // namespace weft::cli
