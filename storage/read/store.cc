#include "storage/read/store.h"

#include <fmt/core.h>
#include <rocksdb/cache.h>
#include <rocksdb/db.h>
#include <rocksdb/env.h>

#include "storage/encoding/bytes.h"
#include "storage/model/text.h"
#include "storage/read/rocksdb_options.h"

namespace weft {
namespace {

using CachedValue = std::shared_ptr<const void>;

class SilentLogger final : public rocksdb::Logger {
 public:
  SilentLogger() : Logger(rocksdb::InfoLogLevel::HEADER_LEVEL) {}
  void Logv(const char* /*format*/, va_list /*arguments*/) override {}
  void Logv(rocksdb::InfoLogLevel /*level*/, const char* /*format*/,
            va_list /*arguments*/) override {}
};

std::string CacheKey(uint64_t store, std::string_view key) {
  std::string full;
  PutVarint(store, full);
  return full.append(key);
}

}  // namespace

rocksdb::Options ImmutableDatabaseOptions(rocksdb::BlockBasedTableOptions table) {
  // A partitioned index is read as needed, so opening a huge graph is as quick as a small one.
  table.index_type = rocksdb::BlockBasedTableOptions::kTwoLevelIndexSearch;
  table.cache_index_and_filter_blocks = table.block_cache != nullptr;
  table.no_block_cache = table.block_cache == nullptr;
  table.enable_index_compression = false;
  table.checksum = rocksdb::kXXH3;

  rocksdb::Options options;
  options.table_factory.reset(rocksdb::NewBlockBasedTableFactory(table));
  options.info_log = std::make_shared<SilentLogger>();
  options.compression = rocksdb::kZSTD;
  options.disable_auto_compactions = true;
  options.max_open_files = -1;
  options.max_file_opening_threads = 1;
  options.skip_stats_update_on_db_open = true;
  options.stats_dump_period_sec = 0;
  options.stats_persist_period_sec = 0;
  options.allow_fallocate = false;
  return options;
}

Status FromRocksDb(const rocksdb::Status& status) {
  if (status.ok()) return {};
  std::string message = Excerpt(status.ToString(), 500);
  if (status.IsNoSpace()) return Status::LimitExceeded(std::move(message));
  if (status.IsIOError() && !status.IsPathNotFound()) return Status::IoError(std::move(message));
  return Status::DataLoss("its files are damaged; restore it or import it again: " + message);
}

ReadCache::ReadCache(uint64_t capacity_bytes) {
  constexpr int kShardBits = 4;
  cache_ = rocksdb::NewLRUCache(capacity_bytes, kShardBits, false, 0);
}

uint64_t ReadCache::used_bytes() const { return cache_->GetUsage(); }

Cursor::Cursor(std::unique_ptr<rocksdb::Iterator> iterator) : iterator_(std::move(iterator)) {}
Cursor::Cursor(Cursor&&) noexcept = default;
Cursor::~Cursor() = default;

Result<bool> Cursor::Seek(std::string_view key) {
  iterator_->Seek(key);
  return Check();
}

Result<bool> Cursor::Next() {
  iterator_->Next();
  return Check();
}

std::string_view Cursor::key() const { return iterator_->key().ToStringView(); }

std::string_view Cursor::value() const { return iterator_->value().ToStringView(); }

// At a damaged block an iterator just stops being valid.
Result<bool> Cursor::Check() const {
  if (iterator_->Valid()) return true;
  WEFT_TRY(FromRocksDb(iterator_->status()));
  return false;
}

Store::Store(std::unique_ptr<rocksdb::DB> db, std::shared_ptr<ReadCache> cache)
    : cache_(std::move(cache)), db_(std::move(db)), cache_id_(cache_->cache_->NewId()) {}

Store::~Store() = default;

Result<std::unique_ptr<Store>> Store::Open(const std::filesystem::path& directory,
                                           std::shared_ptr<ReadCache> cache) {
  rocksdb::BlockBasedTableOptions table;
  table.block_cache = cache->cache_;
  rocksdb::DB* db = nullptr;
  WEFT_TRY(
      FromRocksDb(rocksdb::DB::OpenForReadOnly(ImmutableDatabaseOptions(table), directory, &db)));
  return std::unique_ptr<Store>(new Store(std::unique_ptr<rocksdb::DB>(db), std::move(cache)));
}

Result<std::string> Store::Get(std::string_view key, bool keep_block) const {
  rocksdb::ReadOptions options;
  options.fill_cache = keep_block;
  std::string value;
  const rocksdb::Status status = db_->Get(options, key, &value);
  if (status.IsNotFound())
    return Status::DataLoss(fmt::format("the key {} is missing", Excerpt(key)));
  WEFT_TRY(FromRocksDb(status));
  return value;
}

Cursor Store::NewCursor(Reuse reuse) const {
  rocksdb::ReadOptions options;
  options.fill_cache = reuse == Reuse::kLikely;
  // There are none. While it looks for them, RocksDB 7.8 ends a scan without an error at a file
  // whose first block is damaged.
  options.ignore_range_deletions = true;
  return Cursor(std::unique_ptr<rocksdb::Iterator>(db_->NewIterator(options)));
}

// DB::VerifyChecksum opens the files again by name, which fails once a version is superseded.
Status Store::VerifyChecksums() const {
  Cursor cursor = NewCursor(Reuse::kUnlikely);
  Result<bool> more = cursor.Seek("");
  while (more.ok() && *more) more = cursor.Next();
  return more.status();
}

std::shared_ptr<const void> Store::Lookup(std::string_view key) const {
  rocksdb::Cache& cache = *cache_->cache_;
  rocksdb::Cache::Handle* handle = cache.Lookup(CacheKey(cache_id_, key));
  if (handle == nullptr) return nullptr;
  CachedValue value = *static_cast<const CachedValue*>(cache.Value(handle));
  cache.Release(handle);
  return value;
}

void Store::Insert(std::string_view key, std::shared_ptr<const void> value, size_t bytes) const {
  const auto destroy = [](const rocksdb::Slice& /*key*/, void* held) {
    delete static_cast<CachedValue*>(held);
  };
  // A cache that refuses the entry destroys it, and the caller still holds the value.
  cache_->cache_
      ->Insert(CacheKey(cache_id_, key), new CachedValue(std::move(value)), bytes, destroy)
      .PermitUncheckedError();
}

}  // namespace weft
