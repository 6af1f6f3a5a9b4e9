#include "storage/remote/graph_cache.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "storage/remote/transfer.h"

namespace weft::remote {
namespace {

// A graph's folder holds these two.
constexpr std::string_view kCachedManifest = "manifest";
constexpr std::string_view kCachedFiles = "files";

Result<Manifest> ReadCachedManifest(const catalog::Path& folder) {
  std::ostringstream text;
  text << std::ifstream(folder / kCachedManifest, std::ios::binary).rdbuf();
  return ParseManifest(text.str());
}

}  // namespace

Result<std::unique_ptr<GraphCache>> GraphCache::Open(GraphCacheOptions options) {
  WEFT_TRY(catalog::MakeDirectories(options.directory / "graphs"));
  WEFT_ASSIGN(std::optional<catalog::FileLock> lock,
              catalog::FileLock::Try(options.directory / "lock"));
  if (!lock) {
    return Status::InvalidInput(fmt::format(
        "another server uses the cache {}; give each its own --db", options.directory.native()));
  }
  std::unique_ptr<GraphCache> cache(new GraphCache(std::move(options), *std::move(lock)));
  WEFT_TRY(cache->AdoptLeftovers());
  return cache;
}

GraphCache::GraphCache(GraphCacheOptions options, catalog::FileLock lock)
    : options_(std::move(options)),
      lock_(std::move(lock)),
      staging_(options_.directory / "staging") {}

Status GraphCache::AdoptLeftovers() {
  const catalog::Path graphs = options_.directory / "graphs";
  WEFT_TRY(staging_.Reclaim(graphs));
  WEFT_ASSIGN(const std::vector<std::string> names, catalog::ListDirectory(graphs));
  for (const std::string& name : names) {
    Result<Manifest> manifest = ReadCachedManifest(FolderOf(name));
    if (manifest.ok()) {
      bytes_ += manifest->StoredBytes();
      entries_[name].manifest = *std::move(manifest);
    } else {
      WEFT_TRY(staging_.Discard(FolderOf(name)));
    }
  }
  Litter litter;
  Shrink(litter);
  return {};
}

std::optional<GraphVersion> GraphCache::Find(std::string_view name, std::string_view version) {
  const std::lock_guard lock(mutex_);
  const Entry* entry = Use(name, version);
  return entry == nullptr ? std::nullopt : entry->open;
}

std::optional<GraphVersion> GraphCache::Load(std::string_view name, const Manifest& manifest) {
  Litter litter;
  std::unique_lock lock(mutex_);
  Entry* entry = Use(name, manifest.version);
  if (entry == nullptr) return std::nullopt;
  if (entry->open) return entry->open;
  const bool verified = entry->verified;
  lock.unlock();

  const catalog::Path files = FolderOf(name) / kCachedFiles;
  const Status sound = verified ? Status() : VerifyFiles(manifest, files);
  Result<GraphVersion> opened = sound.ok() ? OpenFiles(files, manifest) : sound;
  if (!opened.ok()) return std::nullopt;

  lock.lock();
  entry = Use(name, manifest.version);
  // Evicted meanwhile, so it may have been opened with files missing.
  if (entry == nullptr) return std::nullopt;
  entry->verified = true;
  entry->open = *opened;
  Shrink(litter);
  return *std::move(opened);
}

Result<catalog::Scratch> GraphCache::NewScratch() const {
  WEFT_ASSIGN(catalog::Scratch scratch, staging_.NewScratch());
  WEFT_TRY(catalog::MakeDirectories(scratch.path()));
  return scratch;
}

Result<GraphVersion> GraphCache::OpenFiles(const catalog::Path& directory,
                                           const Manifest& manifest) const {
  WEFT_ASSIGN(std::shared_ptr<const Graph> graph, Graph::Open(directory, options_.read_cache));
  return GraphVersion{std::move(graph), manifest.version, manifest.StoredBytes()};
}

Status GraphCache::CheckFits(const Manifest& manifest) const {
  if (manifest.StoredBytes() <= options_.max_bytes) return {};
  return Status::LimitExceeded(
      fmt::format("its {} bytes do not fit this server's cache of {}; raise --store-cache-bytes",
                  manifest.StoredBytes(), options_.max_bytes));
}

Status GraphCache::Keep(std::string_view name, const Manifest& manifest,
                        const catalog::Path& directory, const GraphVersion& opened) {
  WEFT_TRY(CheckFits(manifest));
  WEFT_ASSIGN(const catalog::Scratch folder, NewScratch());
  WEFT_TRY(catalog::WriteNewFile(folder.path() / kCachedManifest, FormatManifest(manifest)));
  WEFT_TRY(catalog::Rename(directory, folder.path() / kCachedFiles));
  Litter litter;
  const std::lock_guard lock(mutex_);
  if (const auto old = entries_.find(name); old != entries_.end()) Remove(old, litter);
  WEFT_TRY(catalog::Rename(folder.path(), FolderOf(name)));
  entries_.emplace(name, Entry{manifest, true, ++clock_, opened});
  bytes_ += manifest.StoredBytes();
  Shrink(litter);
  return {};
}

void GraphCache::RemoveIf(absl::FunctionRef<bool(std::string_view, std::string_view)> outdated) {
  Litter litter;
  const std::lock_guard lock(mutex_);
  for (auto entry = entries_.begin(); entry != entries_.end();) {
    entry = outdated(entry->first, entry->second.manifest.version) ? Remove(entry, litter)
                                                                   : std::next(entry);
  }
}

std::vector<std::pair<std::string, Manifest>> GraphCache::Contents() const {
  const std::lock_guard lock(mutex_);
  std::vector<std::pair<std::string, Manifest>> contents;
  contents.reserve(entries_.size());
  for (const auto& [name, entry] : entries_) contents.emplace_back(name, entry.manifest);
  return contents;
}

GraphCacheUse GraphCache::use() const {
  const std::lock_guard lock(mutex_);
  return {entries_.size(), bytes_, evictions_};
}

catalog::Path GraphCache::FolderOf(std::string_view name) const {
  return options_.directory / "graphs" / name;
}

GraphCache::Entry* GraphCache::Use(std::string_view name, std::string_view version) {
  const auto found = entries_.find(name);
  if (found == entries_.end() || found->second.manifest.version != version) return nullptr;
  found->second.last_use = ++clock_;
  return &found->second;
}

GraphCache::Entries::iterator GraphCache::Remove(Entries::iterator entry, Litter& litter) {
  const catalog::Path folder = FolderOf(entry->first);
  Result<catalog::Scratch> bin = staging_.NewScratch();
  if (bin.ok() && catalog::Rename(folder, bin->path()).ok()) {
    litter.directories.push_back(*std::move(bin));
  } else {
    std::error_code left_for_next_start;
    std::filesystem::remove_all(folder, left_for_next_start);
  }
  Close(entry->second, litter);
  bytes_ -= entry->second.manifest.StoredBytes();
  return entries_.erase(entry);
}

void GraphCache::Close(Entry& entry, Litter& litter) {
  if (entry.open) litter.graphs.push_back(*std::exchange(entry.open, std::nullopt));
}

void GraphCache::Shrink(Litter& litter) {
  const auto last_use = [](const auto& entry) { return entry.second.last_use; };
  for (; bytes_ > options_.max_bytes; ++evictions_)
    Remove(std::ranges::min_element(entries_, {}, last_use), litter);
  std::map<uint64_t, Entry*> open;
  for (auto& [name, entry] : entries_) {
    if (entry.open) open[entry.last_use] = &entry;
  }
  for (; open.size() > options_.max_open_graphs; open.erase(open.begin()))
    Close(*open.begin()->second, litter);
}

}  // namespace weft::remote
