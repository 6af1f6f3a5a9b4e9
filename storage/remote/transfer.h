// Moves a version's files to and from the bucket. Each part of a file is an object of its own, so
// no store's limit on the size of an object limits a file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string_view>

#include "storage/model/status.h"
#include "storage/remote/bucket.h"
#include "storage/remote/manifest.h"

namespace weft::remote {

// Parts lie at data/GRAPH/VERSION/FILE.PART.
inline constexpr std::string_view kDataPrefix = "data/";

// Sends the files of `directory` as the version and in the parts that `manifest` names, and lists
// them there. `cancelled` may be empty.
Status Upload(Bucket& bucket, std::string_view name, const std::filesystem::path& directory,
              const std::function<bool()>& cancelled, Manifest& manifest);

// Fills the empty `directory`. Fails with DataLoss if a part is missing or a file is not as listed.
Status Download(Bucket& bucket, std::string_view name, const Manifest& manifest,
                const std::filesystem::path& directory);

// Fails unless `directory` has the listed files.
Status VerifyFiles(const Manifest& manifest, const std::filesystem::path& directory);

}  // namespace weft::remote
