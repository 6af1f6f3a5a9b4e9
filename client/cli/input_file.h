// Reading the files that a command line names. "-" is standard input.
#pragma once

#include <string>
#include <string_view>

#include "server/rpc/embedded.h"
#include "weft/upload.h"

namespace weft::cli {

// Blocks of an Upload. `file` must outlive it.
class UploadSource final : public ByteSource {
 public:
  // Appends all that it reads to `copy`, unless that is null.
  explicit UploadSource(const client::Upload& file, std::string* copy = nullptr)
      : file_(file), copy_(copy) {}

  Result<std::string_view> Next() override;

 private:
  const client::Upload& file_;
  std::string* copy_;
  std::string block_ = std::string(size_t{64} << 10, '\0');
};

// Whatever the file's compression, encoding and line ends. Errors get "file:line: " in front.
Status ForEachLineOf(const std::string& path, Visitor<std::string_view> visit);

// All of a small file. It is an error if it is empty.
Result<std::string> ReadSmallFile(const std::string& path);

}  // namespace weft::cli
