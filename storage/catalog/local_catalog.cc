// The catalog in a directory. Readers take no locks and write nothing.
#include <fmt/core.h>

#include <mutex>
#include <optional>
#include <system_error>
#include <utility>

#include "storage/catalog/catalog.h"
#include "storage/catalog/graph_names.h"
#include "storage/catalog/open_graphs.h"
#include "storage/catalog/store_directory.h"

namespace weft::catalog {
namespace {

class LocalCatalog final : public Catalog {
 public:
  LocalCatalog(StoreDirectory store, std::shared_ptr<ReadCache> cache, size_t max_open_graphs)
      : store_(std::move(store)), cache_(std::move(cache)), open_(max_open_graphs) {}

  Result<std::vector<CatalogEntry>> List() override;
  Result<GraphVersion> Open(std::string_view name) override;
  Result<std::unique_ptr<GraphWrite>> BeginWrite(std::string_view name, WriteMode mode,
                                                 Cancelled cancelled) override;
  Status Drop(std::string_view name, const Cancelled& cancelled) override;
  void Tidy() override;

 private:
  class Write;

  Result<GraphVersion> OpenDirectory(const Path& directory, std::string version) const;
  // Opens the current version anew. Gives nothing if there is no such graph.
  Result<std::optional<OpenGraph>> Load(std::string_view name) const;
  Status NotFound(std::string_view name) const;
  // Fails unless `mode` fits whether the graph exists.
  Status CheckMode(std::string_view name, WriteMode mode) const;
  Status FinishCutOffPublish(std::string_view name) const;

  const StoreDirectory store_;
  const std::shared_ptr<ReadCache> cache_;
  OpenGraphs open_;
  // Without it, a crowd of first calls would each open every file of a graph.
  std::mutex loading_;
};

class LocalCatalog::Write final : public GraphWrite {
 public:
  Write(LocalCatalog& catalog, std::string_view name, WriteMode mode, Cancelled cancelled,
        Scratch scratch)
      : catalog_(catalog),
        name_(name),
        mode_(mode),
        cancelled_(std::move(cancelled)),
        scratch_(std::move(scratch)) {}

  // The base is read under the lock, so no other change can slip in between it and the commit.
  Status LockAndLoadBase() {
    WEFT_TRY(Lock());
    WEFT_ASSIGN(std::optional<OpenGraph> current, catalog_.Load(name_));
    if (!current) return catalog_.NotFound(name_);
    base_ = std::move(current->version.graph);
    return {};
  }

  const std::filesystem::path& directory() const override { return scratch_.path(); }
  const Graph* base() const override { return base_.get(); }

  Result<GraphVersion> Commit() override {
    WEFT_TRY(SyncWithFiles(directory()));
    // What cannot be opened must not take the place of what can.
    WEFT_ASSIGN(GraphVersion built, catalog_.OpenDirectory(directory(), ""));
    WEFT_TRY(Lock());
    WEFT_TRY(catalog_.CheckMode(name_, mode_));
    WEFT_ASSIGN(built.version, catalog_.store_.Publish(name_, directory()));
    lock_.reset();
    catalog_.open_.Forget(name_);
    return built;
  }

 private:
  Status Lock() {
    if (lock_) return {};
    WEFT_ASSIGN(FileLock lock, catalog_.store_.staging().LockGraph(name_, cancelled_));
    lock_.emplace(std::move(lock));
    return {};
  }

  LocalCatalog& catalog_;
  const std::string name_;
  const WriteMode mode_;
  const Cancelled cancelled_;
  Scratch scratch_;
  std::optional<FileLock> lock_;
  std::shared_ptr<const Graph> base_;
};

Result<std::vector<CatalogEntry>> LocalCatalog::List() {
  WEFT_TRY(store_.CheckLayout().status());
  WEFT_ASSIGN(const std::vector<std::string> names, store_.Folders());
  std::vector<CatalogEntry> entries;
  for (const std::string& name : names) {
    std::optional<GraphVersion> found = open_.Find(name);
    if (!found) {
      // Not kept open: a listing should not push out the graphs that are in use.
      Result<std::optional<OpenGraph>> loaded = Load(name);
      if (!loaded.ok()) entries.push_back({.name = name, .status = loaded.status()});
      if (!loaded.ok() || !loaded->has_value()) continue;
      found = std::move((*loaded)->version);
    }
    entries.push_back({name, found->version, found->stored_bytes, found->graph->info()});
  }
  return entries;
}

Result<GraphVersion> LocalCatalog::Open(std::string_view name) {
  WEFT_TRY(CheckGraphName(name));
  if (std::optional<GraphVersion> kept = open_.Find(name)) return *std::move(kept);
  const std::lock_guard lock(loading_);
  if (std::optional<GraphVersion> kept = open_.Find(name)) return *std::move(kept);
  WEFT_TRY(store_.CheckLayout().status());
  WEFT_ASSIGN(const std::optional<OpenGraph> loaded, Load(name));
  if (!loaded) return NotFound(name);
  open_.Keep(name, *loaded);
  return loaded->version;
}

Result<std::unique_ptr<GraphWrite>> LocalCatalog::BeginWrite(std::string_view name, WriteMode mode,
                                                             Cancelled cancelled) {
  WEFT_TRY(CheckGraphName(name));
  WEFT_TRY(CheckMode(name, mode));
  WEFT_TRY(store_.Prepare());
  Tidy();
  WEFT_ASSIGN(Scratch scratch, store_.staging().NewScratch());
  WEFT_TRY(MakeDirectories(scratch.path()));
  auto write = std::make_unique<Write>(*this, name, mode, std::move(cancelled), std::move(scratch));
  if (mode == WriteMode::kAppend) WEFT_TRY(write->LockAndLoadBase());
  return write;
}

Status LocalCatalog::Drop(std::string_view name, const Cancelled& cancelled) {
  WEFT_TRY(CheckGraphName(name));
  // Like an append, a drop needs the graph to exist, both now and once it has the lock.
  WEFT_TRY(CheckMode(name, WriteMode::kAppend));
  WEFT_ASSIGN(const FileLock lock, store_.staging().LockGraph(name, cancelled));
  WEFT_TRY(CheckMode(name, WriteMode::kAppend));
  WEFT_TRY(store_.Remove(name));
  Tidy();
  return {};
}

// Failures are ignored: the store may be read-only, and what is left over does no harm.
void LocalCatalog::Tidy() {
  if (const Result<bool> exists = store_.CheckLayout(); exists.ok() && *exists) {
    (void)store_.ReclaimStaging();
    if (const Result<std::vector<std::string>> names = store_.Folders(); names.ok()) {
      for (const std::string& name : *names) (void)FinishCutOffPublish(name);
    }
  }
  open_.ForgetStale();
}

Result<GraphVersion> LocalCatalog::OpenDirectory(const Path& directory, std::string version) const {
  WEFT_ASSIGN(std::shared_ptr<const Graph> graph, Graph::Open(directory, cache_));
  WEFT_ASSIGN(const uint64_t bytes, BytesIn(directory));
  return GraphVersion{std::move(graph), std::move(version), bytes};
}

Result<std::optional<OpenGraph>> LocalCatalog::Load(std::string_view name) const {
  // A version may be moved away at any moment, and back if that change fails. So a failure counts
  // only when the same version has failed twice.
  std::optional<std::string> failed;
  while (true) {
    WEFT_ASSIGN(const std::optional<std::string> version, store_.CurrentVersion(name));
    if (!version) return std::nullopt;
    Path directory = store_.PathOf(name, *version);
    Result<GraphVersion> opened = OpenDirectory(directory, *version);
    const std::optional<FileStamp> stamp = StampOf(directory);
    if (opened.ok() && stamp) return OpenGraph{*std::move(opened), std::move(directory), *stamp};
    if (failed == version) {
      const Status cause = opened.ok() ? Status::IoError("its files have gone") : opened.status();
      return cause.WithContext(fmt::format("graph \"{}\"", name));
    }
    failed = version;
  }
}

Status LocalCatalog::NotFound(std::string_view name) const {
  WEFT_ASSIGN(std::vector<std::string> names, store_.Folders());
  std::erase_if(names, [&](const std::string& other) {
    const Result<std::vector<std::string>> versions = store_.Versions(other);
    return other == name || (versions.ok() && versions->empty());
  });
  return GraphNotFound(name, std::move(names));
}

Status LocalCatalog::CheckMode(std::string_view name, WriteMode mode) const {
  WEFT_TRY(store_.CheckLayout().status());
  WEFT_ASSIGN(const std::optional<std::string> version, store_.CurrentVersion(name));
  if (mode == WriteMode::kCreate && version) return GraphAlreadyExists(name);
  if (mode == WriteMode::kAppend && !version) return NotFound(name);
  return {};
}

Status LocalCatalog::FinishCutOffPublish(std::string_view name) const {
  WEFT_ASSIGN(const std::vector<std::string> versions, store_.Versions(name));
  if (versions.size() == 1) return {};
  WEFT_ASSIGN(const std::optional<FileLock> lock, store_.staging().TryLockGraph(name));
  if (!lock) return {};
  // An older version is kept for as long as it may be the only sound one.
  WEFT_TRY(Load(name).status());
  return store_.KeepOnlyCurrent(name);
}

}  // namespace
}  // namespace weft::catalog

namespace weft {

Result<std::unique_ptr<Catalog>> OpenLocalCatalog(LocalCatalogOptions options) {
  if (options.directory.empty()) return Status::InvalidInput("the store's directory has no name");
  std::error_code error;
  const std::filesystem::path root = std::filesystem::absolute(options.directory, error);
  if (error) return Status::FromErrno("cannot find the working directory", error.value());
  if (std::filesystem::is_regular_file(root, error)) {
    return Status::InvalidInput(
        fmt::format("{} is a file, but a store is a directory", options.directory.native()));
  }
  catalog::StoreDirectory store(root);
  WEFT_TRY(store.CheckLayout().status());
  if (!options.cache) options.cache = std::make_shared<ReadCache>();
  return std::make_unique<catalog::LocalCatalog>(std::move(store), std::move(options.cache),
                                                 options.max_open_graphs);
}

}  // namespace weft
