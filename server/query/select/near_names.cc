#include "server/query/select/near_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "storage/model/text.h"
#include "storage/read/paths.h"

namespace weft {
namespace {

const std::string& FieldOf(const v1::Path& path, PathField field) {
  if (field == PathField::kName) return path.name();
  if (field == PathField::kBaseName) return path.base_name();
  return field == PathField::kContig ? path.contig() : path.sample();
}

}  // namespace

Result<std::vector<std::string>> PathNamesNear(const Graph& graph, PathField field,
                                               std::string_view /*text*/) {
  constexpr uint64_t kSampledPaths = 2000;
  std::vector<std::string> names;
  const uint64_t stride = graph.path_count() / kSampledPaths + 1;
  for (uint64_t id = 0; id < graph.path_count(); id += stride) {
    WEFT_ASSIGN(const auto path, ReadPath(graph, static_cast<PathId>(id)));
    if (const std::string& name = FieldOf(*path, field); !name.empty()) names.push_back(name);
  }
  return names;
}

Status UnknownName(std::string_view what, std::string_view name,
                   std::vector<std::string> candidates) {
  std::ranges::sort(candidates);
  candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
  const std::vector<std::string> nearest = NearestNames(name, std::move(candidates));
  return Status::NotFound(fmt::format(
      "no {} is named \"{}\"; {}", what, Excerpt(name),
      nearest.empty() ? "the graph has none" : "did you mean " + QuotedList(nearest) + "?"));
}

std::string QuotedList(const std::vector<std::string>& names) {
  constexpr size_t kListed = 8;
  std::string list;
  for (size_t i = 0; i < std::min(names.size(), kListed); ++i)
    list += fmt::format("{}\"{}\"", i == 0 ? "" : ", ", Excerpt(names[i]));
  if (names.size() > kListed) list += fmt::format(" and {} more", names.size() - kListed);
  return list;
}

}  // namespace weft
