#include "storage/model/diagnostics.h"

#include <algorithm>

#include "storage/model/text.h"

namespace weft {

void Diagnostics::BeginFile(std::string_view name) {
  constexpr size_t kMaxFileNameBytes = 400;
  here_ = {static_cast<uint32_t>(files_.size()), 0};
  files_.push_back(Excerpt(name, kMaxFileNameBytes));
}

std::string Diagnostics::Describe(Location location) const {
  const std::string& file = files_[location.file];
  return location.line == 0 ? file : fmt::format("{}:{}", file, location.line);
}

bool Diagnostics::has_errors() const { return std::ranges::any_of(findings_, &Finding::error); }

Status Diagnostics::MakeError(Location where, std::string_view cause) const {
  return Status::InvalidInput(fmt::format("{}: {}", Describe(where), cause));
}

bool Diagnostics::CountRepeat(std::string_view kind) {
  if (mode_.list_all && findings_.size() < kMaxListed) return false;
  const auto last = std::find_if(findings_.rbegin(), findings_.rend(),
                                 [&](const Finding& finding) { return finding.kind == kind; });
  if (last == findings_.rend()) return false;
  ++last->count;
  return true;
}

Status Diagnostics::AddDeviation(Location where, std::string_view kind, std::string_view cause) {
  Status error = MakeError(where, cause);
  if (mode_.strict && !mode_.list_all) return error;
  findings_.push_back({std::string(kind), std::string(error.message()), 1, mode_.strict});
  return {};
}

Status Diagnostics::RecoverFrom(Status error) {
  if (!mode_.list_all || error.code() != Code::kInvalidInput) return error;
  if (!CountRepeat("")) findings_.push_back({"", std::string(error.message()), 1, true});
  return {};
}

}  // namespace weft
