// The object that commits a change to a graph. docs/replicas.md gives its format.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/status.h"

namespace weft::remote {

struct StoredFile {
  std::string name;  // One component of a path, which does not start with a dot.
  uint64_t bytes = 0;
  std::string sha256;
};

struct Manifest {
  static constexpr uint64_t kMaxBytes = uint64_t{64} << 20;

  std::string commit;   // Random: it tells this manifest from every other.
  std::string parent;   // The commit before it. Empty if there is none, or it is unreadable.
  std::string version;  // Empty if there is no graph, as after a drop.
  uint64_t part_bytes = 0;
  std::string info;  // A serialized GraphInfo, so that a listing needs no files.
  std::vector<StoredFile> files;

  uint64_t StoredBytes() const;
};

std::string FormatManifest(const Manifest& manifest);
// Fails with DataLoss, or with Unsupported for a newer format. Names in the result are safe to use
// in paths.
Result<Manifest> ParseManifest(std::string_view text);

// A graph's manifests count from 1. As text, their numbers sort in order.
std::string NumberText(uint64_t number);
std::optional<uint64_t> ParseNumberText(std::string_view text);

// A version is named for the only manifest that may introduce it, and a random part.
std::string NewVersion(uint64_t number);
std::optional<uint64_t> NumberOfVersion(std::string_view version);

}  // namespace weft::remote
