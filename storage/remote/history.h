// The numbered manifests of each graph. The one with the highest number, its head, says what the
// graph is. A change takes the next number with a conditional write, so the store picks the winner.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "storage/model/status.h"
#include "storage/remote/bucket.h"
#include "storage/remote/manifest.h"

namespace weft::remote {

struct ListedManifest {
  uint64_t number = 0;
  ListedObject object;
};
// By graph. Each has at least one manifest, and the oldest first.
using Histories = std::map<std::string, std::vector<ListedManifest>, std::less<>>;

struct Head {
  uint64_t number = 0;  // 0 if the graph has never had a manifest.
  std::string etag;
  Manifest manifest;  // Empty if damaged.
  Status damage;

  bool HasGraph() const { return !damage.ok() || !manifest.version.empty(); }
};

// Of one graph, or of all if `name` is empty.
Result<Histories> ListHistories(Bucket& bucket, std::string_view name = "");
// Gives nothing if the manifest has been removed since it was listed.
Result<std::optional<Head>> ReadListed(Bucket& bucket, const ListedManifest& listed);
Result<Head> ReadHead(Bucket& bucket, std::string_view name);

// Fails with Unsupported unless the store honours conditional writes, and has a layout that this
// Weft may write to.
Status CheckWritable(Bucket& bucket);

// Sets the commit and parent of `manifest`, writes it as the successor of `head`, and gives the
// graph's head after that. Gives nothing if another writer came first. After a failure, the change
// may or may not have been made.
Result<std::optional<Head>> Advance(Bucket& bucket, std::string_view name, const Head& head,
                                    Manifest& manifest);

}  // namespace weft::remote
