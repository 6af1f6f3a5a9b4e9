// What a format provides in order to be imported.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "importers/io/byte_source.h"
#include "importers/io/line_reader.h"
#include "storage/model/diagnostics.h"
#include "storage/model/graph_sink.h"
#include "storage/model/limits.h"
#include "weft/v1/common.pb.h"

namespace weft {

// What all files of one import share. Outlives the importers.
struct ImportContext {
  GraphSink& sink;
  Diagnostics& diagnostics;
  const v1::ImportOptions& options;
  const Limits& limits;
};

// One file, decompressed. Read it from its start through either `lines` or `bytes`.
struct InputFile {
  std::string_view head;  // Its first 256 KiB or so.
  LineReader& lines;
  ByteSource& bytes;
  // Its name and format. An importer may correct the format and add hints.
  v1::Source& source;
};

// Reads the files of one format in one import.
class Importer {
 public:
  virtual ~Importer() = default;

  virtual Status Read(const InputFile& file) = 0;
  // Called once all files of all formats are read, for what could not be settled before.
  virtual Status Finish() { return {}; }
};

// Other files that a file names, as written in it.
struct FileReferences {
  std::vector<std::string> needs;        // To be imported before it.
  std::vector<std::string> followed_by;  // These depend on it.
};

using ImporterFactory = std::unique_ptr<Importer> (*)(const ImportContext& context);

}  // namespace weft
