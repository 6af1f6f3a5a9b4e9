#include "storage/remote/manifest.h"

#include <absl/strings/escaping.h>
#include <fmt/core.h>

#include "storage/catalog/graph_names.h"
#include "storage/catalog/staging.h"
#include "storage/model/text.h"
#include "storage/remote/options.h"
#include "storage/remote/sha256.h"

namespace weft::remote {
namespace {

constexpr uint64_t kManifestFormat = 1;
constexpr std::string_view kManifestHeading = "weft manifest ";
constexpr size_t kNumberDigits = 12;
constexpr size_t kVersionRandomDigits = 16;

std::string ChecksumLine(std::string_view body) {
  return fmt::format("sha256 {}\n", Sha256Of(body));
}

bool ParseFileLine(const std::vector<std::string_view>& words, Manifest& manifest) {
  // With the bound on a manifest's size, this keeps the sum of sizes from overflowing.
  constexpr uint64_t kMaxFileBytes = uint64_t{1} << 44;
  constexpr size_t kSha256Digits = 64;
  if (words.size() != 4) return false;
  const std::optional<uint64_t> bytes = ParseUnsigned(words[2]);
  // The rule for graphs' names admits no slash and no leading dot.
  if (!IsGraphName(words[1]) || !bytes || *bytes > kMaxFileBytes ||
      words[3].size() != kSha256Digits)
    return false;
  manifest.files.push_back({std::string(words[1]), *bytes, std::string(words[3])});
  return true;
}

// Lines of unknown kinds are left for newer readers.
bool ParseManifestLine(const std::vector<std::string_view>& words, Manifest& manifest) {
  const std::string_view kind = words[0];
  if (kind == "file") return ParseFileLine(words, manifest);
  const std::string value(words.size() > 1 ? words[1] : "");
  if (kind == "info") return absl::Base64Unescape(value, &manifest.info);
  if (kind == "commit") manifest.commit = value;
  if (kind == "parent") manifest.parent = value;
  if (kind == "version") manifest.version = value;
  if (kind == "part-bytes") manifest.part_bytes = ParseUnsigned(value).value_or(0);
  return true;
}

Status CheckManifestFormat(std::string_view text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  const std::optional<uint64_t> format = line.starts_with(kManifestHeading)
                                             ? ParseUnsigned(line.substr(kManifestHeading.size()))
                                             : std::nullopt;
  if (!format) return Status::DataLoss("it is not a manifest");
  if (*format <= kManifestFormat) return {};
  return Status::Unsupported(
      fmt::format("it has format {}, and this Weft reads up to format {}; use a newer Weft",
                  *format, kManifestFormat));
}

}  // namespace

uint64_t Manifest::StoredBytes() const {
  uint64_t total = 0;
  for (const StoredFile& file : files) total += file.bytes;
  return total;
}

std::string FormatManifest(const Manifest& manifest) {
  std::string text =
      fmt::format("{}{}\ncommit {}\n", kManifestHeading, kManifestFormat, manifest.commit);
  if (!manifest.parent.empty()) text += fmt::format("parent {}\n", manifest.parent);
  if (!manifest.version.empty()) {
    text += fmt::format("version {}\npart-bytes {}\ninfo {}\n", manifest.version,
                        manifest.part_bytes, absl::Base64Escape(manifest.info));
  }
  for (const StoredFile& file : manifest.files)
    text += fmt::format("file {} {} {}\n", file.name, file.bytes, file.sha256);
  return text + ChecksumLine(text);
}

Result<Manifest> ParseManifest(std::string_view text) {
  WEFT_TRY(CheckManifestFormat(text));
  const std::string_view body = text.substr(0, text.rfind("\nsha256 ") + 1);
  if (text.substr(body.size()) != ChecksumLine(body))
    return Status::DataLoss("it does not match its checksum");
  Manifest manifest;
  std::vector<std::string_view> lines;
  std::vector<std::string_view> words;
  Split(body, '\n', lines);
  for (const std::string_view line : lines) {
    SplitWords(line, words);
    if (!words.empty() && !ParseManifestLine(words, manifest))
      return Status::DataLoss(fmt::format("it has the bad line \"{}\"", Excerpt(line)));
  }
  const bool usable = NumberOfVersion(manifest.version) && manifest.part_bytes > 0 &&
                      manifest.part_bytes <= RemoteOptions::kMaxPartBytes;
  if (manifest.commit.empty() || (manifest.version.empty() ? !manifest.files.empty() : !usable))
    return Status::DataLoss("its commit, version or part size is missing or wrong");
  return manifest;
}

std::string NumberText(uint64_t number) { return fmt::format("{:0{}}", number, kNumberDigits); }

std::optional<uint64_t> ParseNumberText(std::string_view text) {
  return text.size() == kNumberDigits ? ParseUnsigned(text) : std::nullopt;
}

std::string NewVersion(uint64_t number) {
  return fmt::format("{}-{}", NumberText(number), catalog::RandomHex(kVersionRandomDigits));
}

std::optional<uint64_t> NumberOfVersion(std::string_view version) {
  const bool shaped = version.size() == kNumberDigits + 1 + kVersionRandomDigits &&
                      version[kNumberDigits] == '-' &&
                      catalog::IsHex(version.substr(kNumberDigits + 1));
  return shaped ? ParseNumberText(version.substr(0, kNumberDigits)) : std::nullopt;
}

}  // namespace weft::remote
