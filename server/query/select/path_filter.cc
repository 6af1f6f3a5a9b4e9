#include "server/query/select/path_filter.h"

#include <utility>

#include "server/query/select/near_names.h"
#include "storage/model/text.h"
#include "storage/read/paths.h"

namespace weft {

Result<std::vector<PathId>> FindSamplePaths(const Graph& graph, std::string_view text) {
  if (text.empty()) return std::vector<PathId>();
  WEFT_ASSIGN(std::vector<PathId> ids, FindPaths(graph, PathField::kSample, text));
  const size_t mark = text.rfind('#');
  if (!ids.empty() || mark == std::string_view::npos) return ids;
  const std::optional<uint64_t> haplotype = ParseUnsigned(text.substr(mark + 1));
  if (!haplotype) return ids;
  WEFT_ASSIGN(const std::vector<PathId> of_sample,
              FindPaths(graph, PathField::kSample, text.substr(0, mark)));
  for (const PathId id : of_sample) {
    WEFT_ASSIGN(const auto path, ReadPath(graph, id));
    if (path->has_haplotype() && path->haplotype() == *haplotype) ids.push_back(id);
  }
  return ids;
}

PathFilter::PathFilter(std::vector<PathId> ids) : all_(false), ids_(std::move(ids)) {
  std::ranges::sort(ids_);
  ids_.erase(std::unique(ids_.begin(), ids_.end()), ids_.end());
}

Result<PathFilter> PathFilter::Of(const Graph& graph, const NameList& samples,
                                  const NameList& names) {
  if (samples.empty() && names.empty()) return PathFilter();
  std::vector<PathId> ids;
  for (const std::string& sample : samples) {
    WEFT_ASSIGN(const std::vector<PathId> found, FindSamplePaths(graph, sample));
    if (found.empty())
      return UnknownName(graph, NameSpace::OfPaths(PathField::kSample), "sample", sample);
    ids.insert(ids.end(), found.begin(), found.end());
  }
  for (const std::string& name : names) {
    const size_t before = ids.size();
    for (const PathField field : {PathField::kName, PathField::kBaseName}) {
      WEFT_ASSIGN(const std::vector<PathId> found, FindPaths(graph, field, name));
      ids.insert(ids.end(), found.begin(), found.end());
    }
    if (ids.size() == before)
      return UnknownName(graph, NameSpace::OfPaths(PathField::kBaseName), "path", name);
  }
  return PathFilter(std::move(ids));
}

Status PathFilter::ForEachPath(const Graph& graph, Visitor<PathId, const v1::Path&> visit) const {
  const size_t count = all_ ? graph.path_count() : ids_.size();
  for (PathId i = 0; i < count; ++i) {
    const PathId id = all_ ? i : ids_[i];
    WEFT_ASSIGN(const auto path, ReadPath(graph, id));
    WEFT_TRY(visit(id, *path));
  }
  return {};
}

}  // namespace weft
