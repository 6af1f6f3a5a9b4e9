// Bytes in, records out: the entry point of all importers.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "importers/importer.h"

namespace weft {

struct ImportFormat;

// The files of one import. Not thread-safe.
class Import {
 public:
  explicit Import(const ImportContext& context);

  // Reads a file to its end, finding its compression, encoding and format from its content.
  // `name` is only a label. Give a file after those that it refers to, and FASTA first.
  Status AddFile(std::string_view name, ByteSource& bytes);
  Status Finish();

 private:
  Status ReadFile(ByteSource& bytes, v1::Source& source);
  Result<const ImportFormat*> ChooseFormat(std::string_view head) const;
  Importer& ImporterFor(const ImportFormat& format);

  ImportContext context_;
  const ImportFormat* requested_;
  std::vector<std::pair<const ImportFormat*, std::unique_ptr<Importer>>> importers_;
};

// What a client needs in order to find and order the files of an import.
struct FilePreview {
  std::string format;  // Empty if unknown.
  FileReferences references;
};
// Looks only at the start of `bytes`.
Result<FilePreview> PreviewFile(ByteSource& bytes);

}  // namespace weft
