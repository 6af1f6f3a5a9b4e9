// SST files, and the RocksDB database that they become.
#pragma once

#include <atomic>
#include <filesystem>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "storage/encoding/keys.h"
#include "storage/model/visitor.h"

namespace weft {

// Takes a key and its value. Keys must ascend; a repeated one is skipped.
using PutEntry = Visitor<std::string_view, std::string_view>;

class DatabaseWriter {
 public:
  // `cancelled` may be null.
  DatabaseWriter(std::filesystem::path directory, const std::atomic<bool>* cancelled)
      : directory_(std::move(directory)), cancelled_(cancelled) {}

  const std::filesystem::path& directory() const { return directory_; }
  Status CheckCancelled() const;

  // Writes and syncs the file of one family, with the entries that `fill` puts. Different families
  // may be written at once.
  Status WriteFamily(Family family, Visitor<PutEntry> fill);

  // Makes a database of the files, closes it and syncs the directory.
  Status Finish();

 private:
  std::filesystem::path directory_;
  const std::atomic<bool>* cancelled_;
  std::mutex mutex_;
  std::vector<std::string> files_;
};

}  // namespace weft
