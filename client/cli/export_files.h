// Exports of several files. Each class takes the parts of the stream in order, then a Commit.
#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "client/cli/command.h"
#include "client/cli/output_file.h"
#include "weft/v1/transfer.pb.h"

namespace weft::cli {

// A file for each region, named for its label or its range. Whatever those hold, the file is in
// the folder and is no other region's. Each appears once it is whole.
class RegionFiles {
 public:
  // `regions` must outlive this.
  RegionFiles(std::filesystem::path folder, const Regions& regions)
      : folder_(std::move(folder)), regions_(regions) {}

  Status Add(const v1::ExportPart& part);
  Status Commit() { return file_ ? file_->Commit() : Status(); }

 private:
  std::string UniqueStem(const v1::Region& region);

  std::filesystem::path folder_;
  const Regions& regions_;
  std::map<std::string, uint64_t> uses_;  // Of each stem.
  std::optional<OutputFile> file_;
};

// The files PREFIX.SUFFIX. They refer to each other, so none appears before all are whole.
class PrefixedFiles {
 public:
  explicit PrefixedFiles(std::string prefix) : prefix_(std::move(prefix)) {}

  Status Add(const v1::ExportPart& part);
  Status Commit();

 private:
  std::string prefix_;
  std::deque<OutputFile> files_;
};

}  // namespace weft::cli
