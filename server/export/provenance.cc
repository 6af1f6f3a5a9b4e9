#include "server/export/provenance.h"

#include <array>
#include <ctime>

namespace weft {

v1::Provenance ExportStep(const v1::ExportOptions& options) {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> date{};
  std::strftime(date.data(), date.size(), "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
  v1::Provenance step;
  step.set_program("weft");
  step.set_version(WEFT_VERSION);
  step.set_command(options.command().empty() ? "weft export" : options.command());
  step.set_date(date.data());
  return step;
}

}  // namespace weft
