// Where results go: standard output, or a file that appears whole or not at all.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "client/cli/interrupt.h"
#include "storage/model/status.h"

struct BGZF;

namespace weft::cli {

// Buffered. Without a Commit, a file keeps what it held before.
class OutputFile {
 public:
  // What to do if the name is that of a link, a pipe or a device.
  enum class Existing : uint8_t { kFollow, kReplace };

  // "-" is standard output. A name that ends in ".gz" gets BGZF. Nothing is opened yet.
  explicit OutputFile(std::string path, Existing existing = Existing::kFollow)
      : path_(std::move(path)), existing_(existing) {}
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  // Write and Close do this if it is still to do; call it first to fail early.
  Status Open();
  Status Write(std::string_view bytes);
  Status Flush();
  // Ends the file, which stays under a temporary name.
  Status Close();
  // Closes the file if it is open, and gives it its name.
  Status Commit();

  const std::string& path() const { return path_; }
  // For a command that writes other files in its place: Open and Commit will do nothing.
  void Forgo() { opened_ = true; }

 private:
  Status OpenDescriptor();
  Status Send(std::string_view bytes);
  Status Compress(std::string_view bytes);
  Status Failure(int error) const;

  std::string path_;
  Existing existing_;
  std::string final_path_;                  // `path_` with links followed.
  std::optional<TemporaryPath> temporary_;  // Absent for pipes and devices.
  bool opened_ = false;
  int descriptor_ = -1;
  BGZF* bgzf_ = nullptr;
  uint64_t compressed_bytes_ = 0;
  std::string buffer_;
};

}  // namespace weft::cli
