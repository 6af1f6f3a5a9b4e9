// What a server knows of the graphs in the bucket.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

#include "storage/model/status.h"
#include "storage/remote/bucket.h"
#include "storage/remote/history.h"

namespace weft::remote {

// A slow reading of the bucket never undoes a newer one. Thread-safe.
class Heads {
 public:
  using Shared = std::shared_ptr<const Head>;
  using ByName = std::map<std::string, Shared, std::less<>>;

  explicit Heads(Bucket& bucket) : bucket_(bucket) {}

  // Null if the name is unknown.
  Shared Find(std::string_view name) const;
  ByName All() const;

  // These two ask the store.
  Result<Shared> Refresh(std::string_view name);
  Status RefreshAll();

  // Has no effect if a later head is known.
  void Learn(std::string_view name, Head head);

 private:
  // `before` is what was known when the reading of `head` began. If that still stands, `head`
  // replaces it even with a lower number, as after a bucket is restored from a backup.
  void Update(std::string_view name, const Shared& before, const Shared& head);

  Bucket& bucket_;
  mutable std::mutex mutex_;
  ByName heads_;
};

}  // namespace weft::remote
