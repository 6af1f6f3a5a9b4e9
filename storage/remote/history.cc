#include "storage/remote/history.h"

#include <fmt/core.h>

#include <utility>

#include "storage/catalog/graph_names.h"
#include "storage/catalog/staging.h"
#include "storage/model/text.h"

namespace weft::remote {
namespace {

std::string ManifestKey(std::string_view name, uint64_t number) {
  return fmt::format("manifests/{}/{}", name, NumberText(number));
}

Result<Manifest> ReadManifest(Bucket& bucket, std::string_view name, uint64_t number) {
  WEFT_ASSIGN(const std::optional<std::string> text,
              bucket.Get(ManifestKey(name, number), Manifest::kMaxBytes));
  if (!text) return Status::IoError("its manifest has been removed");
  return ParseManifest(*text);
}

// The write's own answer settles nothing. A repeated write is refused by its first attempt, and a
// very late one can take a number whose manifest has been superseded and removed.
Result<std::optional<Head>> Confirm(Bucket& bucket, std::string_view name, uint64_t number,
                                    const std::string& commit) {
  WEFT_ASSIGN(Head head, ReadHead(bucket, name));
  if (head.number < number) return Status::IoError("the object store does not list its manifest");
  if (head.number == number) {
    if (head.manifest.commit != commit) return std::nullopt;
  } else {
    WEFT_ASSIGN(const Manifest successor, ReadManifest(bucket, name, number + 1));
    if (successor.parent != commit) return std::nullopt;
  }
  return head;
}

}  // namespace

Result<Histories> ListHistories(Bucket& bucket, std::string_view name) {
  WEFT_ASSIGN(std::vector<ListedObject> objects,
              bucket.List(name.empty() ? "manifests/" : fmt::format("manifests/{}/", name)));
  Histories histories;
  std::vector<std::string_view> parts;
  for (ListedObject& object : objects) {
    Split(object.key, '/', parts);
    if (parts.size() != 3 || !IsGraphName(parts[1])) continue;
    const std::optional<uint64_t> number = ParseNumberText(parts[2]);
    if (!number) continue;
    std::vector<ListedManifest>& history = histories[std::string(parts[1])];
    history.push_back({*number, std::move(object)});
  }
  return histories;
}

Result<std::optional<Head>> ReadListed(Bucket& bucket, const ListedManifest& listed) {
  const std::string& key = listed.object.key;
  const Result<std::optional<std::string>> text = bucket.Get(key, Manifest::kMaxBytes);
  if (text.status().code() != Code::kDataLoss) WEFT_TRY(text.status());
  if (text.ok() && !text->has_value()) return std::nullopt;
  Result<Manifest> manifest = text.ok() ? ParseManifest(**text) : text.status();
  Head head{listed.number, listed.object.etag};
  head.damage = manifest.status().WithContext(fmt::format("cannot use the object {}", key));
  if (manifest.ok()) head.manifest = *std::move(manifest);
  return head;
}

Result<Head> ReadHead(Bucket& bucket, std::string_view name) {
  // A manifest is removed only once it has a successor, which the next listing shows.
  constexpr int kListings = 3;
  for (int i = 0; i < kListings; ++i) {
    WEFT_ASSIGN(const Histories histories, ListHistories(bucket, name));
    const auto found = histories.find(name);
    if (found == histories.end()) return Head();
    WEFT_ASSIGN(std::optional<Head> head, ReadListed(bucket, found->second.back()));
    if (head) return *std::move(head);
  }
  return Status::IoError(
      fmt::format("the object store lists a manifest of \"{}\" that it does not have", name));
}

Status CheckWritable(Bucket& bucket) {
  constexpr std::string_view kKey = "LAYOUT";
  constexpr std::string_view kLayout = "weft bucket 1\n";
  WEFT_ASSIGN(const std::optional<std::string> layout, bucket.Get(kKey, kLayout.size()));
  if (layout && *layout != kLayout) {
    return Status::Unsupported(fmt::format(
        "the store's LAYOUT is \"{}\", which this Weft cannot write to", Excerpt(*layout)));
  }
  if (!layout) WEFT_TRY(bucket.PutIfAbsent(kKey, kLayout).status());
  WEFT_ASSIGN(const bool overwritten, bucket.PutIfAbsent(kKey, kLayout));
  if (!overwritten) return {};
  return Status::Unsupported(
      "the object store ignores If-None-Match, so one of two racing changes could be lost; Weft "
      "reads from such a store, but does not write to it");
}

Result<std::optional<Head>> Advance(Bucket& bucket, std::string_view name, const Head& head,
                                    Manifest& manifest) {
  constexpr size_t kCommitDigits = 32;
  manifest.commit = catalog::RandomHex(kCommitDigits);
  manifest.parent = head.manifest.commit;
  const std::string text = FormatManifest(manifest);
  if (text.size() > Manifest::kMaxBytes)
    return Status::LimitExceeded("the graph has too many files and sources for one manifest");
  const uint64_t number = head.number + 1;
  const Status sent = bucket.PutIfAbsent(ManifestKey(name, number), text).status();
  Result<std::optional<Head>> after =
      sent.ok() ? Confirm(bucket, name, number, manifest.commit) : sent;
  if (after.ok()) return after;
  return after.status().WithContext("the change may or may not have been made (see `weft list`)");
}

}  // namespace weft::remote
