// The settings of a catalog in an object store.
#pragma once

#include <cstdint>
#include <string>

namespace weft {

struct S3Options {
  std::string url;        // s3://BUCKET or s3://BUCKET/PREFIX
  std::string endpoint;   // http://HOST[:PORT] or https://HOST[:PORT]. There is no default.
  std::string keys_file;  // If empty, the keys are in the environment.
  std::string ca_file;    // If empty, the system's authorities are trusted.
  uint64_t retry_seconds = 10;
};

struct RemoteOptions {
  // A part is held in memory while it travels.
  static constexpr uint64_t kMaxPartBytes = uint64_t{1} << 30;

  S3Options s3;
  uint64_t part_bytes = uint64_t{32} << 20;
  uint64_t page_keys = 1000;  // Asked for in each page of a listing.
  uint64_t poll_seconds = 5;
  // How long replaced versions and silent uploads stay in the bucket.
  uint64_t grace_seconds = 3600;
  uint64_t cache_bytes = uint64_t{20} << 30;  // On the local disk.
};

}  // namespace weft
