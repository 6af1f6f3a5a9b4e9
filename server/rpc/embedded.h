// All that the command line uses of the server: the service inside its own process, and what
// only the server's layers know about files.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "importers/io/byte_source.h"
#include "storage/model/limits.h"
#include "storage/model/status.h"
#include "storage/model/visitor.h"

namespace grpc {
class Channel;
}

namespace weft::embedded {

struct Options {
  std::filesystem::path directory;  // The store. Created by the first import.
  // As in weftd. Only what is read takes memory.
  uint64_t cache_bytes = uint64_t{2} << 30;
  Limits limits;
};

// The same service that weftd runs, behind an in-process channel.
class Service {
 public:
  static Result<std::unique_ptr<Service>> Start(const Options& options);
  // Cancels the calls in progress, and waits until they have cleaned up.
  virtual ~Service() = default;

  virtual std::shared_ptr<grpc::Channel> channel() const = 0;
};

struct Preview {
  std::string format;  // Empty if unknown.
  // Other files that it names: those to be imported before it, and those that depend on it.
  std::vector<std::string> needs;
  std::vector<std::string> followed_by;
};
// Looks only at the start of `file`.
Result<Preview> PreviewOf(ByteSource& file);

// The export format that an extension, without its dot, stands for. Empty if there is none.
std::string FormatOfExtension(std::string_view extension);
std::vector<std::string> ExportFormatNames();

// The lines of a text file, whatever its compression, encoding and line ends. An error of `visit`
// is returned with "name:line: " in front.
Status ForEachLine(std::string_view name, ByteSource& file, Visitor<std::string_view> visit);

}  // namespace weft::embedded
