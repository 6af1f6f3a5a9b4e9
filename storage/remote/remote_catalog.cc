#include "storage/remote/remote_catalog.h"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <optional>
#include <system_error>
#include <utility>

#include "storage/catalog/graph_names.h"
#include "storage/remote/bucket.h"
#include "storage/remote/graph_cache.h"
#include "storage/remote/heads.h"
#include "storage/remote/sha256.h"
#include "storage/remote/sweep.h"
#include "storage/remote/threads.h"
#include "storage/remote/transfer.h"

namespace weft::remote {
namespace {

// How often a change starts again because another writer came first.
constexpr int kMaxRaces = 16;

Status LostRace(std::string_view name) {
  return Status::AlreadyExists(fmt::format(
      "another writer changed the graph \"{}\" first, so this change was not made; try again",
      name));
}

class BucketCatalog final : public RemoteCatalog {
 public:
  BucketCatalog(RemoteCatalogOptions options, std::unique_ptr<Bucket> bucket,
                std::optional<catalog::Scratch> temporary, std::unique_ptr<GraphCache> cache)
      : options_(std::move(options)),
        bucket_(std::move(bucket)),
        temporary_(std::move(temporary)),
        cache_(std::move(cache)),
        heads_(*bucket_) {}
  ~BucketCatalog() override { bucket_->StopAfter({}); }

  Status Start();

  Result<std::vector<CatalogEntry>> List() override;
  Result<GraphVersion> Open(std::string_view name) override;
  Result<std::unique_ptr<GraphWrite>> BeginWrite(std::string_view name, WriteMode mode,
                                                 Cancelled cancelled) override;
  Status Drop(std::string_view name, const Cancelled& cancelled) override;
  void Tidy() override;
  RemoteStats Stats() const override;
  void DisconnectAfter(std::chrono::seconds delay) override { bucket_->StopAfter(delay); }

 private:
  class Write;

  void Poll();
  void Warn(const Status& failure, std::string_view context) const;
  Status NotFound(std::string_view name) const;
  // Asks the store for the head, and fails unless `mode` fits it.
  Result<Heads::Shared> HeadToChange(std::string_view name, WriteMode mode);
  Result<GraphVersion> OpenHead(std::string_view name, const Head& head);
  Result<GraphVersion> LoadOrFetch(std::string_view name, const Manifest& manifest);

  const RemoteCatalogOptions options_;
  const std::unique_ptr<Bucket> bucket_;
  const std::optional<catalog::Scratch> temporary_;
  const std::unique_ptr<GraphCache> cache_;
  Heads heads_;
  Turns writers_;
  Turns loaders_;
  std::atomic<bool> writable_ = false;
  std::atomic<bool> up_ = true;
  std::atomic<uint64_t> hits_ = 0;
  std::atomic<uint64_t> fetches_ = 0;
  // Last, so that they end first.
  std::jthread poller_;
  std::jthread sweeper_;
};

class BucketCatalog::Write final : public GraphWrite {
 public:
  Write(BucketCatalog& catalog, std::string_view name, WriteMode mode, Cancelled cancelled,
        catalog::Scratch scratch)
      : catalog_(catalog),
        name_(name),
        mode_(mode),
        cancelled_(std::move(cancelled)),
        scratch_(std::move(scratch)) {}

  Status LoadBase() {
    WEFT_TRY(TakeTurn());
    WEFT_ASSIGN(const Heads::Shared head, catalog_.HeadToChange(name_, mode_));
    WEFT_ASSIGN(base_, catalog_.OpenHead(name_, *head));
    return {};
  }

  const std::filesystem::path& directory() const override { return scratch_.path(); }
  const Graph* base() const override { return base_.graph.get(); }

  Result<GraphVersion> Commit() override {
    // What cannot be opened must not take the place of what can.
    WEFT_ASSIGN(GraphVersion built, catalog_.cache_->OpenFiles(directory(), {}));
    WEFT_TRY(TakeTurn());
    WEFT_ASSIGN(const Manifest manifest, Publish(built.graph->info().SerializeAsString()));
    built.version = manifest.version;
    built.stored_bytes = manifest.StoredBytes();
    const Result<Turns::Turn> loading = catalog_.loaders_.Wait(name_);
    catalog_.Warn(catalog_.cache_->Keep(name_, manifest, directory(), built),
                  fmt::format("cannot cache the graph \"{}\"", name_));
    turn_.reset();
    return built;
  }

 private:
  Status TakeTurn() {
    if (turn_) return {};
    WEFT_ASSIGN(turn_, catalog_.writers_.Wait(name_, cancelled_));
    return {};
  }

  // An upload is good for one manifest number only, which is what makes a sweep safe.
  Result<Manifest> Publish(const std::string& info) {
    Bucket& bucket = *catalog_.bucket_;
    for (int race = 0; race < kMaxRaces; ++race) {
      WEFT_ASSIGN(const Heads::Shared head, catalog_.HeadToChange(name_, mode_));
      if (mode_ == WriteMode::kAppend && head->manifest.version != base_.version) break;
      Manifest manifest{.version = NewVersion(head->number + 1),
                        .part_bytes = catalog_.options_.remote.part_bytes,
                        .info = info};
      WEFT_TRY(Upload(bucket, name_, directory(), cancelled_, manifest));
      WEFT_ASSIGN(std::optional<Head> after, Advance(bucket, name_, *head, manifest));
      if (!after) continue;
      catalog_.heads_.Learn(name_, *std::move(after));
      return manifest;
    }
    return LostRace(name_);
  }

  BucketCatalog& catalog_;
  const std::string name_;
  const WriteMode mode_;
  const Cancelled cancelled_;
  catalog::Scratch scratch_;
  std::optional<Turns::Turn> turn_;
  GraphVersion base_;
};

Status BucketCatalog::Start() {
  if (Status read = heads_.RefreshAll(); !read.ok()) {
    const auto cached = cache_->Contents();
    if (bucket_->outage().ok() || cached.empty()) return read;
    for (const auto& [name, manifest] : cached)
      heads_.Learn(name,
                   {.number = NumberOfVersion(manifest.version).value_or(0), .manifest = manifest});
    up_ = false;
    Warn(read, "serving cached graphs only");
  }
  const std::chrono::seconds grace(options_.remote.grace_seconds);
  poller_ = Repeat(std::chrono::seconds(options_.remote.poll_seconds), [this] { Poll(); });
  sweeper_ = Repeat(std::max(grace / 4, std::chrono::seconds(1)), [this, grace] {
    if (up_) Warn(Sweep(*bucket_, grace), "cannot remove old versions");
  });
  return {};
}

void BucketCatalog::Poll() {
  const Status read = heads_.RefreshAll();
  if (up_.exchange(read.ok())) Warn(read, "serving cached graphs only");
  Tidy();
}

Result<std::vector<CatalogEntry>> BucketCatalog::List() {
  // If this fails, what was last known is the best answer, and the next poll reports the cause.
  if (up_) (void)heads_.RefreshAll();
  std::vector<CatalogEntry> entries;
  for (const auto& [name, head] : heads_.All()) {
    if (!head->HasGraph()) continue;
    const Manifest& manifest = head->manifest;
    CatalogEntry entry{name, manifest.version, manifest.StoredBytes(), {}, head->damage};
    if (!entry.info.ParseFromString(manifest.info))
      entry.status = Status::DataLoss("the description in its manifest is damaged");
    entries.push_back(std::move(entry));
  }
  return entries;
}

Result<GraphVersion> BucketCatalog::Open(std::string_view name) {
  WEFT_TRY(CheckGraphName(name));
  const Heads::Shared known = heads_.Find(name);
  Result<GraphVersion> opened = Status::NotFound({});
  if (known && known->HasGraph()) opened = OpenHead(name, *known);
  if (opened.ok()) return opened;
  // Since the last poll, the graph may have been made, or replaced and its files removed.
  WEFT_TRY(bucket_->outage().WithContext(
      fmt::format("the graph \"{}\" is not in this server's cache", name)));
  WEFT_ASSIGN(const Heads::Shared head, heads_.Refresh(name));
  if (!head->HasGraph()) return NotFound(name);
  const bool unchanged = known && known->HasGraph() && known->etag == head->etag;
  return unchanged ? opened : OpenHead(name, *head);
}

Result<GraphVersion> BucketCatalog::OpenHead(std::string_view name, const Head& head) {
  WEFT_TRY(head.damage);
  if (std::optional<GraphVersion> open = cache_->Find(name, head.manifest.version)) {
    ++hits_;
    return *std::move(open);
  }
  Result<GraphVersion> opened = LoadOrFetch(name, head.manifest);
  if (opened.ok()) return opened;
  return opened.status().WithContext(fmt::format("graph \"{}\"", name));
}

Result<GraphVersion> BucketCatalog::LoadOrFetch(std::string_view name, const Manifest& manifest) {
  WEFT_ASSIGN(const Turns::Turn turn, loaders_.Wait(name));
  if (std::optional<GraphVersion> loaded = cache_->Load(name, manifest)) {
    ++hits_;
    return *std::move(loaded);
  }
  // Calls that queued up for a store that is down would leave no threads for cached graphs.
  WEFT_TRY(bucket_->outage());
  WEFT_TRY(cache_->CheckFits(manifest));
  // Room is made only afterwards, so that a fetch that fails evicts nothing.
  WEFT_ASSIGN(const catalog::Scratch scratch, cache_->NewScratch());
  WEFT_TRY(Download(*bucket_, name, manifest, scratch.path()));
  WEFT_ASSIGN(GraphVersion fetched, cache_->OpenFiles(scratch.path(), manifest));
  WEFT_TRY(cache_->Keep(name, manifest, scratch.path(), fetched));
  ++fetches_;
  return fetched;
}

Result<std::unique_ptr<GraphWrite>> BucketCatalog::BeginWrite(std::string_view name, WriteMode mode,
                                                              Cancelled cancelled) {
  WEFT_TRY(CheckGraphName(name));
  WEFT_TRY(HeadToChange(name, mode).status());
  WEFT_ASSIGN(catalog::Scratch scratch, cache_->NewScratch());
  auto write = std::make_unique<Write>(*this, name, mode, std::move(cancelled), std::move(scratch));
  if (mode == WriteMode::kAppend) WEFT_TRY(write->LoadBase());
  return write;
}

Status BucketCatalog::Drop(std::string_view name, const Cancelled& cancelled) {
  WEFT_TRY(CheckGraphName(name));
  WEFT_ASSIGN(const Turns::Turn turn, writers_.Wait(name, cancelled));
  for (int race = 0; race < kMaxRaces; ++race) {
    // Like an append, a drop needs the graph to exist.
    WEFT_ASSIGN(const Heads::Shared head, HeadToChange(name, WriteMode::kAppend));
    Manifest empty;
    WEFT_ASSIGN(std::optional<Head> after, Advance(*bucket_, name, *head, empty));
    if (!after) continue;
    heads_.Learn(name, *std::move(after));
    Tidy();
    return {};
  }
  return LostRace(name);
}

void BucketCatalog::Tidy() {
  cache_->RemoveIf([this](std::string_view name, std::string_view version) {
    const Heads::Shared head = heads_.Find(name);
    return !head || head->manifest.version != version;
  });
}

RemoteStats BucketCatalog::Stats() const {
  const GraphCacheUse use = cache_->use();
  const Traffic& traffic = bucket_->traffic();
  return {.up = up_,
          .cached_graphs = use.graphs,
          .cached_bytes = use.bytes,
          .hits = hits_,
          .fetches = fetches_,
          .evictions = use.evictions,
          .requests = traffic.requests,
          .retries = traffic.retries,
          .bytes_sent = traffic.bytes_sent,
          .bytes_received = traffic.bytes_received};
}

Result<Heads::Shared> BucketCatalog::HeadToChange(std::string_view name, WriteMode mode) {
  WEFT_ASSIGN(Heads::Shared head, heads_.Refresh(name));
  if (mode == WriteMode::kCreate && head->HasGraph()) return GraphAlreadyExists(name);
  if (mode == WriteMode::kAppend && !head->HasGraph()) return NotFound(name);
  if (!writable_) WEFT_TRY(CheckWritable(*bucket_));
  writable_ = true;
  return head;
}

Status BucketCatalog::NotFound(std::string_view name) const {
  std::vector<std::string> names;
  for (const auto& [other, head] : heads_.All()) {
    if (other != name && head->HasGraph()) names.push_back(other);
  }
  return GraphNotFound(name, std::move(names));
}

void BucketCatalog::Warn(const Status& failure, std::string_view context) const {
  if (failure.ok() || failure.code() == Code::kCancelled || !options_.warn) return;
  options_.warn(failure.WithContext(context).message());
}

// The next server to start reclaims the folder of one that was killed.
Result<catalog::Scratch> NewTemporaryFolder() {
  std::error_code error;
  const catalog::Path temp = std::filesystem::temp_directory_path(error);
  if (error) return Status::FromErrno("cannot use TMPDIR", error.value());
  const catalog::Path folder = temp / fmt::format("weftd-{}", geteuid());
  struct stat facts = {};
  mkdir(folder.c_str(), S_IRWXU);
  // Anyone may have made a folder of this name.
  if (lstat(folder.c_str(), &facts) != 0 || !S_ISDIR(facts.st_mode) || facts.st_uid != geteuid()) {
    return Status::IoError(
        fmt::format("cannot keep a cache in {}; name a folder with --db", folder.native()));
  }
  const catalog::Staging staging(folder);
  WEFT_TRY(staging.Reclaim(folder));
  return staging.NewScratch();
}

// One store's graphs must never pass for another's.
std::string CacheFolderName(const S3Options& options) {
  constexpr size_t kDigits = 16;
  return "cache-" + Sha256Of(options.endpoint + ' ' + options.url).substr(0, kDigits);
}

}  // namespace
}  // namespace weft::remote

namespace weft {

Result<std::unique_ptr<RemoteCatalog>> OpenRemoteCatalog(RemoteCatalogOptions options) {
  const RemoteOptions& settings = options.remote;
  WEFT_ASSIGN(auto bucket, remote::Bucket::Open(settings.s3, settings.page_keys));
  std::optional<catalog::Scratch> temporary;
  if (options.directory.empty()) {
    WEFT_ASSIGN(catalog::Scratch folder, remote::NewTemporaryFolder());
    options.directory = temporary.emplace(std::move(folder)).path();
  }
  std::error_code error;
  const catalog::Path root = std::filesystem::absolute(options.directory, error);
  if (error) return Status::FromErrno("cannot find the working directory", error.value());
  if (!options.cache) options.cache = std::make_shared<ReadCache>();
  WEFT_ASSIGN(auto cache, remote::GraphCache::Open({root / remote::CacheFolderName(settings.s3),
                                                    settings.cache_bytes, options.max_open_graphs,
                                                    options.cache}));
  auto catalog = std::make_unique<remote::BucketCatalog>(std::move(options), std::move(bucket),
                                                         std::move(temporary), std::move(cache));
  WEFT_TRY(catalog->Start());
  return catalog;
}

}  // namespace weft
