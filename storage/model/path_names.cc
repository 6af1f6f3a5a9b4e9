#include "storage/model/path_names.h"

#include <fmt/core.h>

#include <vector>

#include "storage/model/text.h"

namespace weft {
namespace {

void ReadRangeSuffix(v1::Path& path) {
  const std::string_view name = path.name();
  const size_t colon = name.rfind(':');
  const size_t dash = name.rfind('-');
  if (colon == std::string_view::npos || colon == 0) return;
  if (dash == std::string_view::npos || dash < colon) return;
  const std::optional<uint64_t> first = ParseUnsigned(name.substr(colon + 1, dash - colon - 1));
  const std::optional<uint64_t> last = ParseUnsigned(name.substr(dash + 1));
  if (!first || !last || *last < *first || *last >= kMaxCoordinate) return;
  const bool zero_based = *last - *first == path.length();
  const bool one_based = *first > 0 && *last - *first + 1 == path.length();
  if (!zero_based && !one_based) return;
  path.set_start(zero_based ? *first : *first - 1);
  path.mutable_base_name()->resize(colon);
}

void ReadPanSn(v1::Path& path) {
  const std::string_view name = path.base_name();
  const size_t first = name.find('#');
  if (first == std::string_view::npos) return;
  path.mutable_sample()->assign(name.substr(0, first));
  std::string_view contig = name.substr(first + 1);
  if (const size_t second = contig.find('#'); second != std::string_view::npos) {
    if (const std::optional<uint64_t> haplotype = ParseUnsigned(contig.substr(0, second))) {
      path.set_haplotype(*haplotype);
      contig.remove_prefix(second + 1);
    }
  }
  path.mutable_contig()->assign(contig);
}

}  // namespace

void CompletePathNames(v1::Path& path) {
  if (path.kind() == v1::Path::KIND_WALK) {
    path.set_name(fmt::format("{}#{}#{}", path.sample(), path.haplotype(), path.contig()));
    path.set_base_name(path.name());
    return;
  }
  path.set_base_name(path.name());
  if (path.kind() == v1::Path::KIND_NAMED) ReadRangeSuffix(path);
  ReadPanSn(path);
}

std::string RangedName(const v1::Path& path, Range offsets) {
  return fmt::format("{}:{}-{}", path.base_name(), path.start() + offsets.begin,
                     path.start() + offsets.end);
}

}  // namespace weft
