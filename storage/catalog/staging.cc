#include "storage/catalog/staging.h"

#include <algorithm>
#include <random>
#include <system_error>
#include <vector>

namespace weft::catalog {
namespace {

constexpr std::string_view kHexDigits = "0123456789abcdef";
constexpr size_t kScratchNameDigits = 24;
constexpr std::string_view kGraphLockPrefix = "graph-";
constexpr std::string_view kLockSuffix = ".lock";

bool IsScratchName(std::string_view name) {
  return name.size() == kScratchNameDigits && IsHex(name);
}

std::string GraphLockOwner(std::string_view name) {
  return std::string(kGraphLockPrefix).append(name);
}

}  // namespace

std::string RandomHex(size_t digits) {
  std::random_device random;
  std::string text(digits, '0');
  for (char& digit : text) digit = kHexDigits[random() % kHexDigits.size()];
  return text;
}

bool IsHex(std::string_view text) {
  return text.find_first_not_of(kHexDigits) == std::string_view::npos;
}

Scratch::~Scratch() {
  std::error_code left_for_reclaim;
  if (!path_.empty()) std::filesystem::remove_all(path_, left_for_reclaim);
}

Result<Scratch> Staging::NewScratch() const {
  WEFT_TRY(MakeDirectories(directory_));
  const std::string name = RandomHex(kScratchNameDigits);
  WEFT_ASSIGN(FileLock lock, FileLock::Wait(LockPath(name), {}));
  return Scratch(directory_ / name, std::move(lock));
}

Status Staging::Discard(const Path& path) const {
  WEFT_ASSIGN(const Scratch bin, NewScratch());
  return Rename(path, bin.path());
}

Result<FileLock> Staging::LockGraph(std::string_view name,
                                    const std::function<bool()>& cancelled) const {
  WEFT_TRY(MakeDirectories(directory_));
  return FileLock::Wait(LockPath(GraphLockOwner(name)), cancelled);
}

Result<std::optional<FileLock>> Staging::TryLockGraph(std::string_view name) const {
  return FileLock::Try(LockPath(GraphLockOwner(name)));
}

Status Staging::Reclaim(const Path& origin) const {
  WEFT_ASSIGN(const std::vector<std::string> entries, ListDirectory(directory_));
  for (std::string_view owner : entries) {
    const bool is_lock = owner.ends_with(kLockSuffix);
    if (is_lock) owner.remove_suffix(kLockSuffix.size());
    if (!IsScratchName(owner) && !(is_lock && owner.starts_with(kGraphLockPrefix))) continue;
    // Another user's litter may be out of reach, which is no reason to leave the rest.
    Result<std::optional<FileLock>> lock = FileLock::Try(LockPath(owner));
    if (is_lock || !lock.ok() || !lock->has_value()) continue;
    WEFT_TRY(Sync(origin));
    const Scratch abandoned(directory_ / owner, **std::move(lock));
  }
  return {};
}

Path Staging::LockPath(std::string_view owner) const {
  return directory_ / std::string(owner).append(kLockSuffix);
}

}  // namespace weft::catalog
