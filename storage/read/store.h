// Read-only RocksDB, behind an interface that keeps its headers out of other files.
#pragma once

#include <absl/functional/function_ref.h>

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "storage/model/status.h"

namespace rocksdb {
class Cache;
class DB;
class Iterator;
}  // namespace rocksdb

namespace weft {

// One least-recently-used budget for the blocks and decoded tiles of all open graphs. Thread-safe.
class ReadCache {
 public:
  static constexpr uint64_t kDefaultBytes = uint64_t{2} << 30;

  explicit ReadCache(uint64_t capacity_bytes = kDefaultBytes);

  uint64_t used_bytes() const;

 private:
  friend class Store;
  std::shared_ptr<rocksdb::Cache> cache_;
};

// Whether what is read should enter the cache. A long scan should not push out what others use.
enum class Reuse : uint8_t { kLikely, kUnlikely };

// Walks keys in order. Not thread-safe, and must not outlive its Store.
class Cursor {
 public:
  explicit Cursor(std::unique_ptr<rocksdb::Iterator> iterator);
  Cursor(Cursor&&) noexcept;
  ~Cursor();

  // Each is false at the end, and an error if a block is damaged.
  Result<bool> Seek(std::string_view key);  // To the first key that is not less.
  Result<bool> Next();

  std::string_view key() const;
  std::string_view value() const;

 private:
  Result<bool> Check() const;

  std::unique_ptr<rocksdb::Iterator> iterator_;
};

// Thread-safe.
class Store {
 public:
  static Result<std::unique_ptr<Store>> Open(const std::filesystem::path& directory,
                                             std::shared_ptr<ReadCache> cache);
  ~Store();

  // Fails with DataLoss if there is no such key. `keep_block` caches the block that holds it, which
  // pays for small values that are not cached decoded.
  Result<std::string> Get(std::string_view key, bool keep_block = false) const;
  Cursor NewCursor(Reuse reuse = Reuse::kLikely) const;
  // Reads every block.
  Status VerifyChecksums() const;

  // The T cached for `key`, made by `load` if there is none. `key` must start with a byte that
  // stands for T. Two threads may both load; the values are equal.
  template <typename T>
  Result<std::shared_ptr<const T>> Cached(std::string_view key, absl::FunctionRef<Result<T>()> load,
                                          Reuse reuse = Reuse::kLikely) const {
    if (std::shared_ptr<const void> found = Lookup(key))
      return std::static_pointer_cast<const T>(std::move(found));
    WEFT_ASSIGN(T loaded, load());
    auto shared = std::make_shared<const T>(std::move(loaded));
    if (reuse == Reuse::kLikely) Insert(key, shared, sizeof(T) + MemoryOf(*shared));
    return shared;
  }

 private:
  Store(std::unique_ptr<rocksdb::DB> db, std::shared_ptr<ReadCache> cache);

  template <typename T>
  static size_t MemoryOf(const T& value) {
    if constexpr (requires { value.MemoryBytes(); }) {
      return value.MemoryBytes();
    } else if constexpr (requires { value.ByteSizeLong(); }) {
      return 2 * value.ByteSizeLong();
    } else {
      return value.capacity() * sizeof(typename T::value_type);
    }
  }
  std::shared_ptr<const void> Lookup(std::string_view key) const;
  void Insert(std::string_view key, std::shared_ptr<const void> value, size_t bytes) const;

  std::shared_ptr<ReadCache> cache_;
  std::unique_ptr<rocksdb::DB> db_;
  uint64_t cache_id_;
};

}  // namespace weft
