#include "storage/remote/transfer.h"

#include <absl/functional/function_ref.h>
#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <optional>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "storage/catalog/files.h"
#include "storage/remote/sha256.h"

namespace weft::remote {
namespace {

using catalog::Path;

std::string PartKey(std::string_view name, const Manifest& manifest, std::string_view file,
                    uint64_t part) {
  return fmt::format("{}{}/{}/{}.{:06}", kDataPrefix, name, manifest.version, file, part);
}

// Passes each part of a file to `use`, and describes the whole.
Result<StoredFile> ReadParts(const Path& path, uint64_t part_bytes,
                             absl::FunctionRef<Status(uint64_t, std::string_view)> use) {
  const std::string action = "cannot read " + path.native();
  std::error_code error;
  const uint64_t size = std::filesystem::file_size(path, error);
  if (error) return Status::FromErrno(action, error.value());
  std::ifstream in(path, std::ios::binary);
  Sha256 hash;
  std::string bytes;
  for (uint64_t part = 0; part * part_bytes < size; ++part) {
    bytes.resize(std::min(part_bytes, size - part * part_bytes));
    if (!in.read(bytes.data(), static_cast<std::streamsize>(bytes.size())))
      return Status::FromErrno(action, errno);
    hash.Add(bytes);
    WEFT_TRY(use(part, bytes));
  }
  return StoredFile{path.filename(), size, hash.Finish()};
}

Status DownloadFile(Bucket& bucket, std::string_view name, const Manifest& manifest,
                    const StoredFile& file, const Path& path) {
  std::ofstream out(path, std::ios::binary);
  Sha256 hash;
  for (uint64_t part = 0; out && part * manifest.part_bytes < file.bytes; ++part) {
    const uint64_t size = std::min(manifest.part_bytes, file.bytes - part * manifest.part_bytes);
    const std::string key = PartKey(name, manifest, file.name, part);
    WEFT_ASSIGN(const std::optional<std::string> bytes, bucket.Get(key, size));
    if (!bytes || bytes->size() != size) {
      return Status::DataLoss(
          fmt::format("the object {} {}", key, bytes ? "has the wrong size" : "is missing"));
    }
    hash.Add(*bytes);
    out.write(bytes->data(), static_cast<std::streamsize>(size));
  }
  if (out) out.close();
  if (!out) return Status::FromErrno("cannot write " + path.native(), errno);
  if (hash.Finish() == file.sha256) return {};
  return Status::DataLoss(
      fmt::format("the file {} in the object store does not match its SHA-256", file.name));
}

}  // namespace

Status Upload(Bucket& bucket, std::string_view name, const Path& directory,
              const std::function<bool()>& cancelled, Manifest& manifest) {
  WEFT_ASSIGN(const std::vector<std::string> files, catalog::ListDirectory(directory));
  for (const std::string& file : files) {
    const auto send = [&](uint64_t part, std::string_view bytes) {
      if (cancelled && cancelled()) return Status::Cancelled("the import was cancelled");
      return bucket.Put(PartKey(name, manifest, file, part), bytes);
    };
    WEFT_ASSIGN(StoredFile sent, ReadParts(directory / file, manifest.part_bytes, send));
    manifest.files.push_back(std::move(sent));
  }
  return {};
}

Status Download(Bucket& bucket, std::string_view name, const Manifest& manifest,
                const Path& directory) {
  for (const StoredFile& file : manifest.files)
    WEFT_TRY(DownloadFile(bucket, name, manifest, file, directory / file.name));
  return {};
}

Status VerifyFiles(const Manifest& manifest, const Path& directory) {
  constexpr uint64_t kBufferBytes = uint64_t{1} << 20;
  for (const StoredFile& file : manifest.files) {
    WEFT_ASSIGN(const StoredFile found,
                ReadParts(directory / file.name, kBufferBytes,
                          [](uint64_t, std::string_view) { return Status(); }));
    if (found.sha256 != file.sha256) return Status::DataLoss(file.name + " has changed");
  }
  return {};
}

}  // namespace weft::remote
