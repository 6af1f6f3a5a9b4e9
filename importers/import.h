// Bytes in, records out: the entry point of all importers.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "importers/importer.h"

namespace weft {

// The files of one import. Not thread-safe.
class Import {
 public:
  explicit Import(const ImportContext& context);

  // Reads a file to its end, finding its compression, encoding and format from its content.
  // `name` is only a label. Give a file after those that it refers to, and FASTA first.
  Status AddFile(std::string_view name, ByteSource& bytes);
  Status Finish();
};

// What a client needs in order to find and order the files of an import.
struct FilePreview {
  std::string format;  // Empty if unknown.
  FileReferences references;
};
// Looks only at the start of `bytes`.
Result<FilePreview> PreviewFile(ByteSource& bytes);

}  // namespace weft
