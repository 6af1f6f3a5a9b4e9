#include "storage/catalog/store_directory.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <utility>

#include "storage/catalog/graph_names.h"
#include "storage/model/text.h"

namespace weft::catalog {
namespace {

constexpr uint64_t kLayoutVersion = 1;
constexpr std::string_view kLayoutFile = "LAYOUT";
constexpr std::string_view kLayoutPrefix = "weft store ";

// A version is named for its time in microseconds, a dash and a random part.
constexpr size_t kTimeDigits = 16;
constexpr size_t kRandomDigits = 8;

std::optional<uint64_t> TimeOfVersion(std::string_view name) {
  const bool shaped = name.size() == kTimeDigits + 1 + kRandomDigits && name[kTimeDigits] == '-' &&
                      IsHex(name.substr(kTimeDigits + 1));
  return shaped ? ParseUnsigned(name.substr(0, kTimeDigits)) : std::nullopt;
}

// Sorts after `previous` even if the clock has been set back.
std::string VersionAfter(const std::optional<std::string>& previous) {
  const auto now = std::chrono::duration_cast<std::chrono::microseconds>(
      std::chrono::system_clock::now().time_since_epoch());
  const uint64_t earliest = previous ? *TimeOfVersion(*previous) + 1 : 0;
  return fmt::format("{:0{}}-{}", std::max(static_cast<uint64_t>(now.count()), earliest),
                     kTimeDigits, RandomHex(kRandomDigits));
}

// Takes back a rename after `failure`, and returns that.
Status UndoRename(const Path& from, const Path& to, const Status& failure) {
  if (!Rename(to, from).ok())
    return failure.WithContext("the change was made, but may not survive a power loss");
  // The disk has just failed, and either outcome of a power loss leaves a whole graph.
  (void)Sync(from.parent_path());
  (void)Sync(to.parent_path());
  return failure;
}

}  // namespace

StoreDirectory::StoreDirectory(const Path& root)
    : root_(root), graphs_(root / "graphs"), staging_(root / "staging") {}

Path StoreDirectory::PathOf(std::string_view name, std::string_view version) const {
  return graphs_ / name / version;
}

Result<bool> StoreDirectory::CheckLayout() const {
  const Path path = root_ / kLayoutFile;
  WEFT_ASSIGN(const std::optional<std::string> text, ReadSmallFile(path));
  if (!text) return false;
  const std::string_view line = std::string_view(*text).substr(0, text->find_first_of("\r\n"));
  const std::optional<uint64_t> version = line.starts_with(kLayoutPrefix)
                                              ? ParseUnsigned(line.substr(kLayoutPrefix.size()))
                                              : std::nullopt;
  if (!version) {
    return Status::DataLoss(fmt::format("{} is damaged: it should hold a line such as \"{}{}\"",
                                        path.native(), kLayoutPrefix, kLayoutVersion));
  }
  if (*version <= kLayoutVersion) return true;
  return Status::Unsupported(fmt::format(
      "the store {} has layout version {}, and this Weft reads up to version {}; use a newer Weft",
      root_.native(), *version, kLayoutVersion));
}

Status StoreDirectory::Prepare() const {
  WEFT_ASSIGN(const bool exists, CheckLayout());
  WEFT_TRY(MakeDirectories(graphs_));
  if (exists) return {};
  WEFT_ASSIGN(const Scratch scratch, staging_.NewScratch());
  WEFT_TRY(WriteNewFile(scratch.path(), fmt::format("{}{}\n", kLayoutPrefix, kLayoutVersion)));
  WEFT_TRY(Rename(scratch.path(), root_ / kLayoutFile));
  return Sync(root_);
}

Result<std::vector<std::string>> StoreDirectory::Folders() const {
  WEFT_ASSIGN(std::vector<std::string> names, ListDirectory(graphs_));
  std::erase_if(names, [](const std::string& name) { return !IsGraphName(name); });
  return names;
}

Result<std::vector<std::string>> StoreDirectory::Versions(std::string_view name) const {
  WEFT_ASSIGN(std::vector<std::string> versions, ListDirectory(graphs_ / name));
  std::erase_if(versions, [](const std::string& version) { return !TimeOfVersion(version); });
  return versions;
}

Result<std::optional<std::string>> StoreDirectory::CurrentVersion(std::string_view name) const {
  WEFT_ASSIGN(std::vector<std::string> versions, Versions(name));
  // A listing that a replacement overtakes may miss both the old version and the new.
  if (versions.empty()) {
    WEFT_ASSIGN(versions, Versions(name));
  }
  if (versions.empty()) return std::nullopt;
  return std::move(versions.back());
}

Result<std::string> StoreDirectory::Publish(std::string_view name, const Path& built) const {
  WEFT_ASSIGN(const std::optional<std::string> previous, CurrentVersion(name));
  std::string version = VersionAfter(previous);
  const Path folder = graphs_ / name;
  WEFT_TRY(MakeDirectories(folder));
  const Status published = PublishInFolder(name, built, version);
  if (published.ok()) return version;
  rmdir(folder.c_str());  // Succeeds only if it is empty.
  return published;
}

Status StoreDirectory::PublishInFolder(std::string_view name, const Path& built,
                                       std::string_view version) const {
  // A process that was killed may have made these folders without syncing them.
  WEFT_TRY(Sync(root_));
  WEFT_TRY(Sync(graphs_));
  const Path target = PathOf(name, version);
  WEFT_TRY(Rename(built, target));
  const auto settle = [&] {
    WEFT_TRY(Sync(target.parent_path()));
    WEFT_TRY(Sync(built.parent_path()));
    // Other processes notice the change by the old version's absence, so this must succeed too.
    return KeepOnlyCurrent(name);
  };
  const Status settled = settle();
  return settled.ok() ? settled : UndoRename(built, target, settled);
}

Status StoreDirectory::Remove(std::string_view name) const {
  WEFT_ASSIGN(const Scratch bin, staging_.NewScratch());
  const Path folder = graphs_ / name;
  WEFT_TRY(Rename(folder, bin.path()));
  const Status synced = Sync(graphs_);
  return synced.ok() ? synced : UndoRename(folder, bin.path(), synced);
}

Status StoreDirectory::KeepOnlyCurrent(std::string_view name) const {
  const Path folder = graphs_ / name;
  WEFT_ASSIGN(std::vector<std::string> superseded, Versions(name));
  if (superseded.empty()) {
    rmdir(folder.c_str());  // Succeeds only if it is empty.
    return {};
  }
  superseded.pop_back();
  // The current version must be durable before another goes.
  if (!superseded.empty()) WEFT_TRY(Sync(folder));
  for (const std::string& version : superseded) WEFT_TRY(staging_.Discard(folder / version));
  return {};
}

}  // namespace weft::catalog
