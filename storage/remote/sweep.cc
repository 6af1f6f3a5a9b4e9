#include "storage/remote/sweep.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "storage/catalog/graph_names.h"
#include "storage/model/text.h"
#include "storage/remote/history.h"
#include "storage/remote/transfer.h"

namespace weft::remote {
namespace {

using Time = std::chrono::system_clock::time_point;

struct Uploaded {
  uint64_t number = 0;
  Time last_write;
  std::vector<std::string> keys;
};
using Uploads = std::map<std::string, Uploaded>;  // By version.

// By graph. Objects that Weft did not name are left out, and so left alone.
Result<std::map<std::string, Uploads>> ListUploads(Bucket& bucket) {
  WEFT_ASSIGN(const std::vector<ListedObject> objects, bucket.List(kDataPrefix));
  std::map<std::string, Uploads> graphs;
  std::vector<std::string_view> parts;
  for (const ListedObject& object : objects) {
    Split(object.key, '/', parts);
    if (parts.size() != 4 || !IsGraphName(parts[1])) continue;
    const std::optional<uint64_t> number = NumberOfVersion(parts[2]);
    if (!number) continue;
    Uploaded& upload = graphs[std::string(parts[1])][std::string(parts[2])];
    upload.number = *number;
    upload.last_write = std::max(upload.last_write, object.modified);
    upload.keys.push_back(object.key);
  }
  return graphs;
}

// Takes the number that a silent upload is meant for, with a manifest that changes nothing. If the
// writer is alive after all, it finds that it has lost, and uploads again.
Status FenceSilentUploads(Bucket& bucket, const std::string& name, const Head& head,
                          const Uploads& uploads, Time cutoff) {
  std::optional<Time> last_write;
  for (const auto& [version, upload] : uploads) {
    if (upload.number == head.number + 1)
      last_write = std::max(last_write.value_or(Time()), upload.last_write);
  }
  if (!last_write || *last_write >= cutoff) return {};
  WEFT_TRY(CheckWritable(bucket));
  Manifest same = head.manifest;
  return Advance(bucket, name, head, same).status();
}

Status SweepGraph(Bucket& bucket, const std::string& name, std::span<const ListedManifest> history,
                  const Uploads& uploads, Time cutoff) {
  for (; history.size() > 1 && history[1].object.modified < cutoff; history = history.subspan(1))
    WEFT_TRY(bucket.Delete(history[0].object.key));
  Head head;
  std::set<std::string> needed;
  for (const ListedManifest& listed : history) {
    WEFT_ASSIGN(const std::optional<Head> read, ReadListed(bucket, listed));
    // What it refers to is unknown, so everything stays.
    if (!read || !read->damage.ok()) return {};
    head = *read;
    needed.insert(head.manifest.version);
  }
  for (const auto& [version, upload] : uploads) {
    if (upload.number > head.number || needed.contains(version)) continue;
    for (const std::string& key : upload.keys) WEFT_TRY(bucket.Delete(key));
  }
  return FenceSilentUploads(bucket, name, head, uploads, cutoff);
}

}  // namespace

Status Sweep(Bucket& bucket, std::chrono::seconds grace) {
  const Time cutoff = std::chrono::system_clock::now() - grace;
  WEFT_ASSIGN(auto uploads, ListUploads(bucket));
  WEFT_ASSIGN(Histories histories, ListHistories(bucket));
  for (const auto& [name, versions] : uploads) histories.try_emplace(name);
  for (const auto& [name, history] : histories)
    WEFT_TRY(SweepGraph(bucket, name, history, uploads[name], cutoff));
  return {};
}

}  // namespace weft::remote
