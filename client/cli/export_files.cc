#include "client/cli/export_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <string_view>

namespace weft::cli {
namespace {

// Keeps what is harmless in a file name and in a shell, and what is not ASCII.
std::string SafeFileName(std::string_view text) {
  constexpr size_t kMaxBytes = 200;
  size_t size = std::min(text.size(), kMaxBytes);
  while (size > 0 && size < text.size() && (text[size] & 0xC0) == 0x80) --size;  // Inside a letter.
  std::string name(text.substr(0, size));
  for (char& letter : name) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool inner = &letter != name.data();
    const bool kept = std::isalnum(byte) != 0 || byte > 0x7F ||
                      (inner && std::string_view(".-+").find(letter) != std::string_view::npos);
    if (!kept) letter = '_';
  }
  return name;
}

Status StrayPart() { return Status::IoError("the server sent data that belongs to no file"); }

}  // namespace

Status RegionFiles::Add(const v1::ExportPart& part) {
  if (part.has_file()) {
    if (part.file().region() >= static_cast<uint64_t>(regions_.size())) return StrayPart();
    std::error_code error;
    if (!file_) std::filesystem::create_directories(folder_, error);
    if (error) return Status::FromErrno("cannot create " + folder_.string(), error.value());
    WEFT_TRY(Commit());
    const std::string stem = UniqueStem(regions_[static_cast<int>(part.file().region())]);
    file_.emplace(folder_ / (stem + "." + SafeFileName(part.file().suffix())),
                  OutputFile::Existing::kReplace);
  }
  return file_ ? file_->Write(part.data()) : StrayPart();
}

std::string RegionFiles::UniqueStem(const v1::Region& region) {
  std::string text = region.label().empty() ? region.text() : region.label();
  if (region.label().empty() && region.has_interval()) {
    text += fmt::format("_{}-{}", region.interval().begin(), region.interval().end());
  } else if (region.label().empty()) {
    std::erase(text, ',');
  }
  const std::string wanted = SafeFileName(text);
  for (uint64_t& uses = uses_[wanted]; ++uses > 1;) {
    std::string numbered = fmt::format("{}.{}", wanted, uses);
    if (uses_.emplace(numbered, 1).second) return numbered;
  }
  return wanted;
}

Status PrefixedFiles::Add(const v1::ExportPart& part) {
  if (part.has_file()) files_.emplace_back(prefix_ + "." + SafeFileName(part.file().suffix()));
  return files_.empty() ? StrayPart() : files_.back().Write(part.data());
}

Status PrefixedFiles::Commit() {
  for (OutputFile& file : files_) WEFT_TRY(file.Close());
  for (OutputFile& file : files_) WEFT_TRY(file.Commit());
  return {};
}

}  // namespace weft::cli
